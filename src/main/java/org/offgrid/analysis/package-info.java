/**
 * Work on simulated stacks, calibrations and tables, a subpackage for each command. Uses {@code
 * localize} and what it may use.
 */
package org.offgrid.analysis;
