package org.offgrid.text;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.TreeSet;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** A set of files appears whole or not at all. */
public class DraftsTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void noFileAppearsBeforeTheCommit() throws IOException {
    try (Drafts drafts = new Drafts()) {
      drafts.add("Table", at("a")).writeText("rows");
      drafts.add("Setup", at("b")).writeText("keys");
      assertFalse(Files.exists(at("a")) || Files.exists(at("b")));
      assertEquals("Table: " + at("a") + "\nSetup: " + at("b"), drafts.commit());
    }
    assertEquals("[a, b]", names());
    assertEquals("[rows]", Files.readAllLines(at("a")).toString());
    assertEquals("[keys]", Files.readAllLines(at("b")).toString());
  }

  @Test
  public void withoutACommitOldFilesStayAndDraftsGo() throws IOException {
    AtomicFile.writeText(at("a"), "old");
    try (Drafts drafts = new Drafts()) {
      drafts.add("Table", at("a")).writeText("new");
      drafts.add("Setup", at("b")).writeText("new");
      assertRefused(() -> drafts.add("Plot", at("absent/c")), "folder does not exist");
    }
    assertEquals("[a]", names());
    assertEquals("[old]", Files.readAllLines(at("a")).toString());
  }

  @Test
  public void aFailureWhileFilesTakeTheirPlacesPutsTheOldOnesBack() throws IOException {
    AtomicFile.writeText(at("a"), "old");
    try (Drafts drafts = new Drafts()) {
      drafts.add("Table", at("a")).writeText("new");
      drafts.add("PSF", at("b")).writeText("new");
      assertRefused(
          () -> drafts.commitFor(() -> AtomicFile.writeText(at("absent/c"), "new")),
          "folder does not exist");
    }
    assertEquals("[a]", names());
    assertEquals("[old]", Files.readAllLines(at("a")).toString());
  }

  @Test
  public void theDraftOfAKilledRunGoesAndThatOfALiveOneStays() throws IOException {
    try (AtomicFile live = AtomicFile.create(at("a"))) {
      live.writeText("live");
      File draft = folder.getRoot().listFiles()[0];
      File killed = Files.createFile(Paths.get(draft + "0")).toFile();
      assertTrue(killed.setLastModified(killed.lastModified() - 5000) && draft.setLastModified(0));
      AtomicFile.writeText(at("a"), "other");
      live.commit();
    }
    assertEquals("[a]", names());
    assertEquals("[live]", Files.readAllLines(at("a")).toString());
  }

  @Test
  public void filesCanBeLeftOut() {
    try (Drafts drafts = new Drafts()) {
      drafts.add("Table", at("a"));
      drafts.add("Setup", at("b"));
      drafts.commit(Collections.singletonList(at("b")));
    }
    assertEquals("[b]", names());
  }

  @Test
  public void noFileReplacesAnInputOrAnotherOutput() {
    try (Drafts drafts = new Drafts(Collections.singletonList(at("in")))) {
      drafts.add("Table", at("a"));
      assertRefused(() -> drafts.add("Setup", at("in")), "is an input", "Give output");
      assertRefused(() -> drafts.requireFree("plot", at("./a")), "already an output", "Give plot");
    }
    assertEquals("[]", names());
  }

  private Path at(String name) {
    return folder.getRoot().toPath().resolve(name);
  }

  private String names() {
    return new TreeSet<>(Arrays.asList(folder.getRoot().list())).toString();
  }
}
