/**
 * Learns a PSF from the spots of a stack. Start at {@code PsfLearner}. Uses {@code fit} and what it
 * may use.
 */
package org.offgrid.survey.learn;
