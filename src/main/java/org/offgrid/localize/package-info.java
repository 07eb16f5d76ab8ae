/**
 * The public call and nothing else. Start at {@code Localizer}. Uses {@code run} and what it may
 * use.
 */
package org.offgrid.localize;
