package org.offgrid.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The Slurm script, between an sbatch that runs jobs at once and a launcher that takes notes. */
public class SlurmScriptTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private Path root;

  @Before
  public void installMocks() throws IOException {
    assumeTrue(System.getProperty("os.name").equals("Linux"));
    root = folder.getRoot().toPath();
    Files.copy(Paths.get("scripts/offgrid-slurm"), root.resolve("offgrid-slurm"));
    Files.write(root.resolve("cpus"), "SLURM_CPUS_PER_TASK=2 SLURM_CPUS_ON_NODE=8".getBytes(UTF_8));
    install(
        "offgrid",
        "printf '<%s>' $JAVA_OPTS \"$@\" >>calls; echo >>calls",
        "[[ $* != *typo* ]] || exit 2");
    install(
        "sbatch",
        "echo \"$*\" >>submitted; tasks=1",
        "while [[ $1 == --* ]]; do [[ $1 == --array=1-* ]] && tasks=${1##*-}; shift; done",
        "tasks=${tasks%\\%*}",
        "export SLURM_MEM_PER_CPU=200 $(cat cpus)",
        "for i in $(seq $tasks); do SLURM_ARRAY_TASK_ID=$i bash \"$@\"; done; echo '77;cluster'");
  }

  @Test
  public void everyPartAndTheJoinGetTheKeysAsTyped() throws Exception {
    assertEquals(0, submit("--mem=1G", "parts=2", "input=a b $(x).tif", "output=50%"));
    String keys = "<batch><parts=2><input=a b $(x).tif><output=50%>";
    assertEquals(
        Arrays.asList(
            keys + "<dryRun=true>",
            "<help>",
            "<-Xmx300m>" + keys + "<part=1><threads=2>",
            "<-Xmx300m>" + keys + "<part=2><threads=2>",
            "<-Xmx300m>" + keys + "<threads=2>"),
        Files.readAllLines(root.resolve("calls")));
    String join = Files.readAllLines(root.resolve("submitted")).get(1);
    assertTrue(join, join.matches(".*/50%%/logs/.* --mem=1G .*--dependency=afterany:77 .*"));
  }

  @Test
  public void atOnceLimitsTheArrayAndIsNoKeyOfBatch() throws Exception {
    assertEquals(0, submit("parts=3", "atOnce=2", "input=a", "output=b"));
    String array = Files.readAllLines(root.resolve("submitted")).get(0);
    assertTrue(array, array.contains(" --array=1-3%2 "));
    assertFalse(Files.readAllLines(root.resolve("calls")).toString().contains("atOnce"));
  }

  @Test
  public void aTaskUsesItsCoresWithoutCpusPerTask() throws Exception {
    for (String given : new String[] {"SLURM_CPUS_ON_NODE=4", "SLURM_JOB_CPUS_PER_NODE=4(x1)"}) {
      Files.write(root.resolve("cpus"), given.getBytes(UTF_8));
      assertEquals(0, submit("parts=1", "input=a", "output=b"));
      List<String> calls = Files.readAllLines(root.resolve("calls"));
      assertEquals(
          "<-Xmx600m><batch><parts=1><input=a><output=b><threads=4>", calls.get(calls.size() - 1));
    }
  }

  @Test
  public void badUsageSubmitsNothing() throws Exception {
    assertEquals(2, submit("input=a", "output=b"));
    assertEquals(2, submit("parts=2", "input=a", "output=b", "typo=1"));
    assertEquals(2, submit("-p", "short", "parts=2", "input=a", "output=b"));
    assertEquals(2, submit("parts=2", "atOnce=0", "input=a", "output=b"));
    assertFalse(Files.exists(root.resolve("submitted")));
  }

  private void install(String name, String... lines) throws IOException {
    byte[] script = ("#!/usr/bin/env bash\n" + String.join("\n", lines) + "\n").getBytes(UTF_8);
    assertTrue(Files.write(root.resolve(name), script).toFile().setExecutable(true));
  }

  private int submit(String... words) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(Arrays.asList("bash", "offgrid-slurm"));
    command.addAll(Arrays.asList(words));
    ProcessBuilder process = new ProcessBuilder(command).directory(root.toFile());
    process.environment().put("PATH", root + File.pathSeparator + System.getenv("PATH"));
    process.environment().keySet().removeIf(name -> name.matches("JAVA_OPTS|SLURM_.*"));
    return process
        .redirectErrorStream(true)
        .redirectOutput(root.resolve("log").toFile())
        .start()
        .waitFor();
  }
}
