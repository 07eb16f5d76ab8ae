package org.offgrid.fiji.command;

/** The weights of the menu's items, in the order of the work. */
public final class MenuOrder {
  public static final double LOCALIZE = 1;
  public static final double EXPLORE = 2;
  public static final double POSTPROCESS = 3;
  public static final double RENDER = 4;
  public static final double BATCH = 5;
  public static final double DEPTH_MAP = 6;
  public static final double CALIBRATE = 7;
  public static final double DEMO = 8;
  public static final double SIMULATE = 9;
  public static final double EVALUATE = 10;
  public static final double COMPARE = 11;

  private MenuOrder() {}
}
