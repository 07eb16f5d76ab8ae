/**
 * The SciJava commands, with their dialogs, overlays and windows. They only convert, call and show.
 * Uses any package but {@code cli}.
 */
package org.offgrid.fiji;
