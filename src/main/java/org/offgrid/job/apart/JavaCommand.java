package org.offgrid.job.apart;

import ij.ImagePlus;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import net.imglib2.img.array.ArrayImgs;
import org.apache.commons.math3.stat.StatUtils;
import org.jtransforms.fft.FloatFFT_2D;
import pl.edu.icm.jlargearrays.LargeArray;

/** The command line of a Java that is tuned as the launcher's is. */
final class JavaCommand {
  /** The launcher sets this property, and so does this command. */
  static final String TUNED = "offgrid.tuned";

  /** {@code scripts/offgrid} has the same, with the reasons. */
  static final List<String> OPTIONS =
      Arrays.asList(
          ("-XX:+IgnoreUnrecognizedVMOptions -XX:-UsePerfData"
                  + " -XX:FreqInlineSize=35 -XX:InlineSmallCode=300 -XX:-DoEscapeAnalysis -XX:+OptimizeFill"
                  + " -XX:LoopOptsCount=8 -XX:-PartialPeelLoop -XX:-UseProfiledLoopPredicate -XX:-LoopUnswitching"
                  + " -XX:Tier3InvocationThreshold=50 -XX:Tier3MinInvocationThreshold=5 -XX:Tier3CompileThreshold=500 -XX:Tier3BackEdgeThreshold=5000"
                  + " -XX:Tier4InvocationThreshold=30000 -XX:Tier4MinInvocationThreshold=10 -XX:Tier4CompileThreshold=200000 -XX:Tier4BackEdgeThreshold=2000000"
                  + " --add-exports=java.base/jdk.internal.module=ALL-UNNAMED -XX:CompileCommand=quiet -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"
                  + " -XX:CompileCommand=CompileThresholdScaling,org.offgrid.kernel.Vector*::*,0.05 -XX:CompileCommand=BackgroundCompilation,org.offgrid.kernel.Vector*::*,false"
                  + " -XX:+UseSerialGC -XX:+UseTransparentHugePages -XX:NewSize=32m -XX:MaxNewSize=32m -XX:MaxTenuringThreshold=1 -XX:PretenureSizeThreshold=1m -D"
                  + TUNED
                  + "=true")
              .split(" "));

  private JavaCommand() {}

  /**
   * This runtime's, with as much memory, and with the jars from which this process has the classes
   * that a run needs.
   */
  static ProcessBuilder of(Class<?> main) throws IOException {
    List<String> words = new ArrayList<>();
    words.add(Paths.get(System.getProperty("java.home"), "bin", "java").toString());
    words.addAll(OPTIONS);
    Set<String> path = new LinkedHashSet<>();
    for (Class<?> type :
        Arrays.asList(
            main,
            ArrayImgs.class,
            ImagePlus.class,
            StatUtils.class,
            FloatFFT_2D.class,
            LargeArray.class)) {
      path.add(homeOf(type));
    }
    Collections.addAll(
        words,
        "-Xmx" + Runtime.getRuntime().maxMemory(),
        "-Djava.awt.headless=true",
        "-cp",
        String.join(File.pathSeparator, path),
        main.getName());
    ProcessBuilder builder =
        new ProcessBuilder(words).redirectError(ProcessBuilder.Redirect.INHERIT);
    // Another collector in these would keep Java from starting.
    builder
        .environment()
        .keySet()
        .removeAll(Arrays.asList("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    return builder;
  }

  /** By its file, since Fiji patches ImageJ's classes, which then name no source. */
  private static String homeOf(Class<?> type) throws IOException {
    String name = "/" + type.getName().replace('.', '/') + ".class";
    String url = String.valueOf(type.getResource(name));
    try {
      return new File(
              new URI(
                  url.replaceFirst("^jar:", "").replaceFirst("!?" + Pattern.quote(name) + "$", "")))
          .getPath();
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw new IOException(url + " is no file", e);
    }
  }
}
