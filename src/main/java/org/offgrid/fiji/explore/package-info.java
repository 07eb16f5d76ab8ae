/**
 * The Explore window. Start at {@code Explorer}, which joins the panels to Postprocess's and
 * Render's code. The panels only draw and report what the user does.
 */
package org.offgrid.fiji.explore;
