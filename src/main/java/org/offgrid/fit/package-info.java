/** From one patch to its spots: their price and their uncertainties. Start at {@code Fitter}. */
package org.offgrid.fit;
