/** The launcher, which runs the same commands in a shell. Start at {@code Main}. */
package org.offgrid.cli;
