/** Numbers and names as text, and files that are written whole, alone or as a set. */
package org.offgrid.text;
