package org.offgrid.kernel;

import static org.junit.Assert.assertEquals;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.stream.Collectors;
import org.junit.Test;

/** In a Java of its own, since the one that runs the tests has the vector module. */
public class KernelChoiceTest {
  public static void main(String[] args) throws InterruptedException {
    KernelChoice.prepareNow();
    System.out.println(KernelChoice.describe());
  }

  @Test
  public void aJavaWithoutTheModuleSaysSoAndNothingElse() throws IOException {
    String java = Paths.get(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder plain =
        new ProcessBuilder(
            java, "-cp", System.getProperty("java.class.path"), getClass().getName());
    plain
        .environment()
        .keySet()
        .removeIf(name -> name.contains("JAVA") && name.endsWith("OPTIONS"));
    Process process = plain.redirectErrorStream(true).start();
    try (BufferedReader output =
        new BufferedReader(
            new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8))) {
      assertEquals(
          Collections.singletonList("scalar (Java was started without jdk.incubator.vector)"),
          output.lines().collect(Collectors.toList()));
    }
  }
}
