/**
 * The SciJava commands, with their dialogs, overlays and windows. They only convert, call and show.
 */
package org.offgrid.fiji;
