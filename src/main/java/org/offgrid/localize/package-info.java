/** The public call and nothing else. Start at {@code Localizer}. */
package org.offgrid.localize;
