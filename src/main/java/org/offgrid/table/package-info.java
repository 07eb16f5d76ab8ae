/**
 * Localizations, and the text and table files that hold them. Start at {@code Table} and {@code
 * LocalizationWriter}.
 */
package org.offgrid.table;
