/**
 * What changes between the exposures of a sweep: the light, bleaching, blinking and motion. Uses
 * {@code fit} and what it may use.
 */
package org.offgrid.sweep;
