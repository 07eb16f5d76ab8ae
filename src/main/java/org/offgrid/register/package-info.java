/**
 * Brings the positions of other views into those of the first, from beads that shine in both.
 * Positions are in pixels of a view, from its corner.
 */
package org.offgrid.register;
