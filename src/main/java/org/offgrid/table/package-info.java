/**
 * Localizations, and the text and table files that hold them. Start at {@code Table} and {@code
 * LocalizationWriter}. Uses no other package.
 */
package org.offgrid.table;
