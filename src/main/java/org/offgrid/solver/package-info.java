/**
 * The paper's method, for any {@link org.offgrid.solver.Operator}. Start at {@link
 * org.offgrid.solver.Solvers}.
 *
 * <ul>
 *   <li>The operator A: {@code Operator} and {@code Atom}. The objective: {@code DataTerm}.
 *   <li>OP-COMP: {@code OpComp}, inside {@code QuickRound} or {@code Pursuit}.
 *   <li>The turns of pursuit, descent and {@code Nuisance}: {@code OuterLoop}.
 *   <li>Algorithm 1: {@code BlockDescent}. Its set I: {@code SelectionRule}.
 *   <li>The projected descent: {@code BlockUpdate}, which is {@code Fista} or {@code GaussNewton}.
 *   <li>The projection: {@code Separation} and {@code Redundancy}, or {@code Pruning}.
 *   <li>When to stop: {@code Criterion}.
 * </ul>
 */
package org.offgrid.solver;
