/**
 * A whole movie: tiles, threads and stitching. Start at {@code Run}. Uses {@code survey} and what
 * it may use.
 */
package org.offgrid.run;
