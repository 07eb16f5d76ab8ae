/**
 * The launcher, which runs the same commands in a shell. Start at {@code Main}. Uses {@code fiji}.
 */
package org.offgrid.cli;
