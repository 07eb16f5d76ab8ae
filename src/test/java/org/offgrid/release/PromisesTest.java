package org.offgrid.release;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;
import org.offgrid.fiji.command.CommandKey;
import org.offgrid.fiji.command.OffGridCommand;
import org.offgrid.solver.DenseOperator;
import org.offgrid.solver.Monitor;

/** What each release promised is still there. Its lists were written by {@link Promises}. */
@RunWith(Parameterized.class)
public class PromisesTest {
  private static final Path RELEASES = Paths.get("src/test/resources/releases");

  @Parameterized.Parameter public String release;

  @Parameterized.Parameters(name = "{0}")
  public static String[] releases() {
    return RELEASES.toFile().list((folder, name) -> name.matches("\\d.*"));
  }

  @Test
  public void theJavaApiIsKept() throws IOException, ReflectiveOperationException {
    assertKept("api.txt", Promises.api());
  }

  @Test
  public void commandsKeepTheirClassesLabelsAndKeys()
      throws IOException, ReflectiveOperationException {
    assertKept("commands.txt", Promises.commands());
  }

  @Test
  public void everyChoiceThatAKeyOffersIsTaken() throws ReflectiveOperationException {
    int choices = 0;
    for (String line : Promises.commands()) {
      String[] words = line.split("[ =]", 4);
      if (words[1].equals("key") && words.length == 4) {
        OffGridCommand command =
            (OffGridCommand) Class.forName(words[0]).getConstructor().newInstance();
        List<CommandKey> given =
            CommandKey.assign(
                command, Collections.singletonList(new SimpleEntry<>(words[2], words[3])));
        assertEquals(line, words[3], given.get(0).text());
        choices++;
      }
    }
    assertTrue(choices > 50);
  }

  @Test
  public void columnsAreOnlyAddedAtTheEnd() throws IOException {
    List<String> promised = list("columns.txt");
    List<String> now = Promises.columns();
    for (int i = 0; i < now.size(); i++) {
      assertTrue(now.get(i), (now.get(i) + ",").startsWith(promised.get(i) + ","));
    }
  }

  @Test
  public void usersClassesNeedNoNewMethod() {
    TreeSet<String> toImplement = new TreeSet<>();
    for (Class<?> type : Arrays.<Class<?>>asList(DenseOperator.class, Monitor.class)) {
      List<Method> methods = new ArrayList<>(Arrays.asList(type.getMethods()));
      methods.addAll(Arrays.asList(type.getDeclaredMethods()));
      methods.removeIf(method -> !Modifier.isAbstract(method.getModifiers()));
      methods.forEach(method -> toImplement.add(method.getName()));
    }
    assertEquals("[evaluate, proceed]", toImplement.toString());
  }

  private void assertKept(String name, Collection<String> now) throws IOException {
    List<String> lost = list(name);
    assertTrue(name + " is empty", lost.size() > 0);
    lost.removeAll(now);
    assertEquals(Collections.emptyList(), lost);
  }

  private List<String> list(String name) throws IOException {
    return new ArrayList<>(Files.readAllLines(RELEASES.resolve(release).resolve(name)));
  }
}
