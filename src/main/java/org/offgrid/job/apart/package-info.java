/**
 * Hands a long run to a Java process of its own. Fiji's options for the compiler and the collector
 * double a run's time, and cannot be changed once it has started.
 */
package org.offgrid.job.apart;
