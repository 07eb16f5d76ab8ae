/**
 * Image files and their metadata. Start at {@code ImageSource}. Uses {@code localize} and the
 * decoders of ImageJ and ImageIO.
 */
package org.offgrid.io;
