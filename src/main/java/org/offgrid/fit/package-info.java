/**
 * From one patch to its spots: their price and their uncertainties. Start at {@code Fitter}. Uses
 * {@code background} and what it may use.
 */
package org.offgrid.fit;
