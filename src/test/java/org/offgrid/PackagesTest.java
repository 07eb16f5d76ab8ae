package org.offgrid;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.BeforeClass;
import org.junit.Test;

/** Each package uses only those before it, and the numerics know nothing of ImageJ. */
public class PackagesTest {
  private static final String ROOT = "org.offgrid";
  private static final List<String> ORDER =
      Arrays.asList(
          ("text math image kernel solver optics table setup movie psf camera background fit track survey register run io localize"
                  + " simulate calibrate render depthmap postprocess measure evaluate compare job fiji cli")
              .split(" "));

  private static JavaClasses product;

  @BeforeClass
  public static void readTheClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .importUrl(Progress.class.getProtectionDomain().getCodeSource().getLocation());
  }

  @Test
  public void eachPackageUsesOnlyThoseBeforeIt() {
    Set<String> faults = new TreeSet<>();
    for (JavaClass type : product) {
      for (Dependency use : type.getDirectDependenciesFromSelf()) {
        JavaClass used = use.getTargetClass().getBaseComponentType();
        if (used.getPackageName().startsWith(ROOT) && rank(used) > rank(type)) {
          faults.add(type.getName() + " uses " + used.getName());
        }
      }
    }
    assertEquals(Collections.emptySet(), faults);
  }

  @Test
  public void librariesStayAtTheEdge() {
    assertOnlyFrom("movie", "net.imglib2..");
    assertOnlyFrom("io", "ij..");
    assertOnlyFrom("fiji", "org.scijava..", "javax.swing..");
  }

  @Test
  public void theManualListsThePackagesInTheirOrder() throws IOException {
    List<String> listed = new ArrayList<>();
    for (String line : Files.readAllLines(Paths.get("docs/api.md"))) {
      if (line.matches("\\| `[a-z]+` \\|.*")) {
        listed.add(line.split("`")[1]);
      }
    }
    assertEquals(ORDER, listed);
  }

  private static void assertOnlyFrom(String first, String... libraries) {
    List<String> before = new ArrayList<>(Collections.singleton(ROOT));
    ORDER.subList(0, ORDER.indexOf(first)).forEach(name -> before.add(ROOT + "." + name + ".."));
    noClasses()
        .that()
        .resideInAnyPackage(before.toArray(new String[0]))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(libraries)
        .check(product);
  }

  /** The root package comes before all. */
  private static int rank(JavaClass type) {
    if (type.getPackageName().equals(ROOT)) {
      return -1;
    }
    int rank = ORDER.indexOf(type.getPackageName().split("\\.")[2]);
    assertTrue(type.getPackageName() + " has no place in the order", rank >= 0);
    return rank;
  }

  @Test
  public void noClassNameStandsTwice() {
    Set<String> names = new TreeSet<>();
    for (JavaClass type : product) {
      if (type.isTopLevelClass() && !type.getSimpleName().equals("package-info")) {
        assertTrue(type.getSimpleName(), names.add(type.getSimpleName()));
      }
    }
    assertTrue(names.contains("Localizer"));
  }
}
