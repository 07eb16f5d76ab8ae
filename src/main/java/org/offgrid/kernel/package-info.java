/** The loops in which a fit spends its time. Start at {@code Kernels}. */
package org.offgrid.kernel;
