package org.offgrid.fiji.command;

import org.scijava.plugin.Parameter;

/** A command that localizes, and so takes every key of a setup file. */
public abstract class FitCommand extends MicroscopeCommand {
  @Parameter(
      label = "Significance (SD)",
      description = "How far a spot must stand above the noise. Higher gives fewer false spots.",
      required = false)
  private String significance;

  @Parameter(
      label = "Angles lie along",
      description = "The axis of the image along which the angles change.",
      style = "group:Frames",
      choices = {"auto", "channels", "slices", "frames", "interleaved"},
      required = false)
  private String angleAxis;

  @Parameter(
      label = "First frame",
      description = "Counted from 1. A frame is one sweep of the angles.",
      style = "group:Frames",
      persist = false,
      required = false)
  private String firstFrame;

  @Parameter(
      label = "Last frame",
      description = "The last frame that is localized.",
      style = "group:Frames",
      persist = false,
      required = false)
  private String lastFrame;

  @Parameter(
      label = "Threads",
      description = "Default: ImageJ's setting, or every processor in the shell.",
      style = "group:Frames",
      required = false)
  private String threads;

  @Parameter(
      label = "Solver",
      description =
          "Block coordinate descent, projected gradient, sliding COMP or sliding Frank-Wolfe.",
      style = "group:Solver",
      choices = {"bcd", "pgd", "scomp", "sfw"},
      required = false)
  private String solver;

  @Parameter(
      label = "Block update",
      description = "Damped Gauss-Newton, or the paper's FISTA.",
      style = "group:Solver",
      choices = {"newton", "fista"},
      required = false)
  private String update;

  @Parameter(
      label = "Block selection",
      description = "The rule that picks the blocks to update.",
      style = "group:Solver",
      choices = {"threshold", "lipschitz", "cyclic", "random"},
      required = false)
  private String selection;

  @Parameter(
      label = "Block threshold",
      description = "The share of the largest gradient above which a block is selected.",
      style = "group:Solver",
      required = false)
  private String blockThreshold;

  @Parameter(
      label = "Noiseless",
      description = "Plain least squares with no background, run to rounding error.",
      style = "group:Solver",
      choices = {"false", "true"},
      required = false)
  private String noiseless;

  @Parameter(
      label = "Separation (nm)",
      description = "Spikes closer than this merge. Default: from the data.",
      style = "group:Solver",
      required = false)
  private String separation;

  @Parameter(
      label = "Tolerance",
      description = "The squared residual at which to stop. Default: from the data.",
      style = "group:Solver",
      required = false)
  private String tolerance;

  @Parameter(
      label = "Lambda",
      description = "The weight of the amplitudes' sum in sfw. Default: from the data.",
      style = "group:Solver",
      required = false)
  private String lambda;

  @Parameter(
      label = "Seed",
      description = "For random block selection.",
      style = "group:Solver",
      required = false)
  private String seed;
}
