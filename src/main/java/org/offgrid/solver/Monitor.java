package org.offgrid.solver;

/** Watches a descent, to record it or to stop it. */
public interface Monitor {
  /** Called before each iteration. Returns false to stop. */
  boolean proceed(Estimate estimate);
}
