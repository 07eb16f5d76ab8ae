package org.offgrid.kernel;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/**
 * Which kernels run. Vector code crawls until Java has compiled it, so work starts on the scalar
 * kernels, and the vector ones take over once a rehearsal shows them to be faster. Both give the
 * same bits, so the moment of the change does not show in any result.
 */
public final class KernelChoice {
  private static final String MODULE = "jdk.incubator.vector";

  private static volatile Kernels current = new ScalarKernels();
  private static volatile String description = "scalar (the run was too short to compile others)";
  private static Thread rehearsal;

  private KernelChoice() {}

  public static Kernels current() {
    return current;
  }

  /** Such as "vector (512 bits)", or "scalar" and why. */
  public static String describe() {
    return description;
  }

  /** Readies the vector kernels in the background, once. That costs most of a second of one core. */
  public static void prepare() {
    prepare(EnumSet.allOf(KernelKind.class));
  }

  /** The same for a process that needs only some. Others crawl at their first use. */
  public static synchronized void prepare(Set<KernelKind> kinds) {
    if (rehearsal == null) {
      rehearsal = new Thread(() -> choose(kinds), "OffGrid kernels");
      rehearsal.setDaemon(true);
      rehearsal.start();
    }
  }

  /** The same, and waits for the outcome. */
  public static void prepareNow() throws InterruptedException {
    prepare();
    rehearsal.join();
  }

  private static void choose(Set<KernelKind> kinds) {
    Optional<Kernels> vector = vector();
    if (!vector.isPresent()) {
      description = "scalar (Java was started without " + MODULE + ")";
    } else if (new Rehearsal(kinds).makesFaster(vector.get(), current)) {
      current = vector.get();
      description = current.toString();
    } else {
      description = "scalar (vectors are no faster here)";
    }
  }

  /** Empty on a Java that lacks the module. */
  static Optional<Kernels> vector() {
    loadModule();
    try {
      Class<?> type = Class.forName(KernelChoice.class.getPackage().getName() + ".VectorKernels");
      return Optional.of((Kernels) type.getDeclaredConstructor().newInstance());
    } catch (ReflectiveOperationException | LinkageError absent) {
      return Optional.empty();
    }
  }

  /**
   * Works where {@code java.base/jdk.internal.module} is exported to us, as by the launcher. Unlike
   * {@code --add-modules}, it prints no warning and costs a short run nothing.
   */
  private static void loadModule() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
      
    } catch (ReflectiveOperationException | RuntimeException notAllowed) {
      // The module may have been added at the start all the same.
 return;
    }
  }
}
