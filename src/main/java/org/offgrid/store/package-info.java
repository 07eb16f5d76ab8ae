/**
 * What runs, calibrations and simulations read from disk and leave there. Start at {@code FileRun}.
 * Uses {@code io} and {@code analysis}.
 */
package org.offgrid.store;
