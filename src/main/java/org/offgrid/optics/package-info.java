/** How the excitation falls with height. Start at {@code DepthProfile}. */
package org.offgrid.optics;
