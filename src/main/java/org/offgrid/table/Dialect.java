package org.offgrid.table;

import java.util.Arrays;
import java.util.List;

/**
 * How another program writes its tables. A converted table has our headers, so that no dialect
 * recognizes it again.
 */
interface Dialect {
  List<Dialect> ALL =
      Arrays.asList(
          new PicassoDialect(),
          new SmapDialect(),
          new OniDialect(),
          new NstormDialect(),
          new ElyraDialect(),
          new RapidStormDialect(),
          new PymeDialect());

  /** The program, for messages. */
  String name();

  /** Judges by the headers, and changes nothing. */
  boolean recognizes(Conversion table);

  void convert(Conversion table);

  /** The headers that a line of a text file declares in a form other than cells, or null. */
  default List<String> declaredHeaders(String line) {
    return null;
  }

  /** A pattern for the start of the footer that this header line announces, or null. */
  default String footerAfter(String line) {
    return null;
  }
}
