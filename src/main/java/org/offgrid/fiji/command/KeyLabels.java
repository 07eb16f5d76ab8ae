package org.offgrid.fiji.command;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Rewords a message for people who see a dialog: a key becomes the label of its field. */
final class KeyLabels {
  /** Quoted text is the user's, and a word that touches a slash or a dot is part of a path. */
  private static final Pattern WORD =
      Pattern.compile("\"[^\"]*\"|(?<![\\w./\\\\-])[a-z][A-Za-z]*+(?![\\w/\\\\-]|\\.\\w)");

  /** Where a plain word, such as "angles", stands for the key. */
  private static final Pattern BEFORE_KEY =
      Pattern.compile("(?s)|.*(\\. |\\b([Gg]ive|[Cc]heck|[Rr]aise|[Ll]ower|[Ll]et|[Ss]et) )");

  private final Map<String, String> labels = new HashMap<>();

  KeyLabels(OffGridCommand command) {
    for (CommandKey key : CommandKey.of(command)) {
      labels.put(key.name(), key.label().replaceFirst(" \\(.*\\)$", ""));
    }
  }

  List<String> reword(List<String> messages) {
    return messages.stream().map(this::reword).collect(Collectors.toCollection(ArrayList::new));
  }

  String reword(String message) {
    StringBuffer reworded = new StringBuffer();
    Matcher word = WORD.matcher(message);
    while (word.find()) {
      String label = labels.get(word.group());
      if (label != null && isKey(message, word)) {
        word.appendReplacement(reworded, Matcher.quoteReplacement('\u201c' + label + '\u201d'));
      }
    }
    return word.appendTail(reworded).toString();
  }

  private static boolean isKey(String message, Matcher word) {
    return word.group().chars().anyMatch(Character::isUpperCase)
        || message.substring(word.end()).matches("(?s) ?=.*")
        || BEFORE_KEY.matcher(message.substring(0, word.start())).matches();
  }
}
