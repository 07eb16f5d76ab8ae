/** A whole movie: tiles, threads and stitching. Start at {@code Run}. */
package org.offgrid.run;
