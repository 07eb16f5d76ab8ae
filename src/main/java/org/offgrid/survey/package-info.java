/**
 * What is estimated and checked before a run, and its warnings. Start at {@code Survey}. Uses
 * {@code fit} and what it may use.
 */
package org.offgrid.survey;
