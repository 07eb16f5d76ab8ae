package org.offgrid;

import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Helps to test how bad input is met. */
public final class Refusals {
  private Refusals() {}

  /** Asserts an input error whose message holds all the words. */
  public static void assertRefused(Runnable action, String... words) {
    String message = assertThrows(InputException.class, action::run).getMessage();
    for (String word : words) {
      assertTrue(message, message.contains(word));
    }
  }

  /** A copy with a few bytes overwritten, by random ones or by others of the same file. */
  public static byte[] mutate(byte[] original, Random random) {
    byte[] bytes = original.clone();
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int[] choices = {0, 0xff, random.nextInt(), original[random.nextInt(bytes.length)]};
      bytes[random.nextInt(bytes.length)] = (byte) choices[random.nextInt(choices.length)];
    }
    return bytes;
  }

  /** A progress that keeps the warnings. */
  public static final class Warnings implements Progress {
    public final List<String> heard = new ArrayList<>();

    @Override
    public void warn(String message) {
      heard.add(message);
    }

    /** Asserts that exactly one warning came, and that it holds the text. */
    public void assertOne(String text) {
      assertTrue(heard.toString(), heard.size() == 1 && heard.get(0).contains(text));
    }
  }
}
