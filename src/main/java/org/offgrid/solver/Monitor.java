package org.offgrid.solver;

/** Watches a descent, to record it or to stop it. */
public interface Monitor {
  /** Called before each iteration. Returns false to stop, and from then on. */
  boolean proceed(Estimate estimate);
}
