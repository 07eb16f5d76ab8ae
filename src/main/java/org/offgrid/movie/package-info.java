/**
 * From a stack of planes to sweeps and patches. Start at {@code Movies}. Uses {@code setup} and
 * ImgLib2.
 */
package org.offgrid.movie;
