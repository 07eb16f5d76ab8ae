/**
 * Image files and their metadata. Start at {@code ImageSource}. A new kind of TIFF is one class in
 * the list of {@code TiffFormat}.
 */
package org.offgrid.io;
