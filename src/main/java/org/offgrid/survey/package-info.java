/** What is estimated and checked before a run, and its warnings. Start at {@code Survey}. */
package org.offgrid.survey;
