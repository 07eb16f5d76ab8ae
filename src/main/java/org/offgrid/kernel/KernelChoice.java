package org.offgrid.kernel;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Which kernels run. Vector code crawls until Java has compiled it, so work starts on the scalar
 * kernels, and the vector ones take over once a rehearsal shows them to be faster. Both give the
 * same bits, so the moment of the change does not show in any result.
 */
public final class KernelChoice {
  private static final String MODULE = "jdk.incubator.vector";

  private static final int MANY_CORES = 4;
  private static final long PATIENCE_MILLISECONDS = 700;

  private static final Kernels SCALAR = new ScalarKernels();
  private static final Set<KernelKind> ASKED = EnumSet.noneOf(KernelKind.class);
  private static volatile Kernels current = SCALAR;
  private static volatile String description = "scalar (the run was too short to compile others)";
  private static volatile Thread rehearsal;
  private static volatile long askedAt;
  private static volatile KernelKind expected = KernelKind.GAUSSIAN;

  private KernelChoice() {}

  public static Kernels current() {
    return current;
  }

  /** Such as "vector (512 bits)", or "scalar" and why. */
  public static String describe() {
    return description;
  }

  /**
   * Readies the vector kernels of some kinds in the background, each once. That costs about half a
   * second of one core for each, during which the scalar kernels run.
   */
  public static synchronized void prepare(KernelKind... kinds) {
    if (ASKED.addAll(Arrays.asList(kinds))) {
      current = SCALAR;
      askedAt = System.nanoTime();
      Thread earlier = rehearsal;
      rehearsal = new Thread(() -> choose(earlier, kinds), "OffGrid kernels");
      rehearsal.setDaemon(true);
      rehearsal.start();
    }
  }

  /**
   * Call before a kind is used. Once any vectors have been asked for it is readied too, or it would
   * crawl. With few cores this waits a moment, which saves compiling all callers twice.
   */
  public static void expect(KernelKind kind) {
    expected = kind;
    if (rehearsal == null) {
      return;
    }
    prepare(kind);
    long left = PATIENCE_MILLISECONDS - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - askedAt);
    if (left > 0 && !hasManyCores()) {
      try {
        rehearsal.join(left);
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  public static KernelKind lastExpected() {
    return expected;
  }

  /** Whether a core is spare for compiling, or its cost is shared by many. */
  public static boolean hasManyCores() {
    return Runtime.getRuntime().availableProcessors() >= MANY_CORES;
  }

  /** Readies all, and waits for the outcome. */
  public static void prepareNow() throws InterruptedException {
    prepare(KernelKind.values());
    rehearsal.join();
  }

  private static void choose(Thread earlier, KernelKind... kinds) {
    Optional<Kernels> vector = vector();
    try {
      if (earlier != null) {
        earlier.join();
      }
      if (!vector.isPresent()) {
        description = "scalar (Java was started without " + MODULE + ")";
      } else if (Rehearsal.makesFaster(Arrays.asList(kinds), vector.get(), SCALAR)) {
        adopt(vector.get());
      } else {
        description = "scalar (vectors are no faster here)";
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Unless more kinds have been asked for since. */
  private static synchronized void adopt(Kernels vector) {
    if (Thread.currentThread() == rehearsal) {
      current = vector;
      description = vector.toString();
    }
  }

  /** Empty on a Java that lacks the module. */
  static Optional<Kernels> vector() {
    loadModule();
    try {
      // Our class alone would load without the module, and fail at its first use.
      Class.forName(MODULE + ".FloatVector");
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
