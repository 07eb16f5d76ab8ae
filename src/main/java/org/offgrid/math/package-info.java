/**
 * Statistics, linear algebra, least squares and searches among points. Nothing here knows of light.
 */
package org.offgrid.math;
