/**
 * Each key once, in {@code Keys}; their values, as {@code Settings}; and their text. Uses {@code
 * solver}, {@code optics} and {@code table}.
 */
package org.offgrid.setup;
