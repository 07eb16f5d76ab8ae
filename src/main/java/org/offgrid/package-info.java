/**
 * What every package shares: the error for bad input, progress, warnings, threads and quantiles.
 *
 * <p>Uses nothing else of OffGrid.
 */
package org.offgrid;
