/**
 * The height of a continuous sample, pixel by pixel. Start at {@code DepthMapper}. For each sweep,
 * {@code Outside} finds the background, {@code PixelFit} fits each pixel, and {@code
 * HeightSmoother} pools neighbours.
 */
package org.offgrid.depthmap;
