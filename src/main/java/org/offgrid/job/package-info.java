/** Runs from files to files. Start at {@code FileRun}, and at {@code Batch} for folders. */
package org.offgrid.job;
