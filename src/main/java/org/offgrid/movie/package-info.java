/** From a stack of planes to sweeps and patches. Start at {@code Movies}. */
package org.offgrid.movie;
