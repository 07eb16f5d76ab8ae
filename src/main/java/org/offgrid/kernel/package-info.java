/** The loops in which a fit spends its time. Start at {@code Kernels}. Uses no other package. */
package org.offgrid.kernel;
