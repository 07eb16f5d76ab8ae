/**
 * Folders of stacks, parts of movies, and receipts. Start at {@code Batch}. Uses {@code store} and
 * what it may use.
 */
package org.offgrid.batch;
