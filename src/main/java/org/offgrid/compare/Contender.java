package org.offgrid.compare;

import java.util.Locale;
import org.offgrid.solver.Criterion;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.Solver;
import org.offgrid.solver.SolverOptions;
import org.offgrid.solver.SolverOptions.Method;
import org.offgrid.solver.SolverOptions.Selection;
import org.offgrid.solver.SolverOptions.Update;
import org.offgrid.solver.Solvers;

/** A row of the comparison. */
enum Contender {
  /** The start that all descents share. */
  OP_COMP(false, null, null, null),
  PGD(true, Method.PGD, Update.FISTA, null),
  BCD(true, Method.BCD, Update.FISTA, Selection.THRESHOLD),
  BCD_LIPSCHITZ(true, Method.BCD, Update.FISTA, Selection.LIPSCHITZ),
  BCD_CYCLIC(true, Method.BCD, Update.FISTA, Selection.CYCLIC),
  BCD_RANDOM(true, Method.BCD, Update.FISTA, Selection.RANDOM),
  PGD_NEWTON(true, Method.PGD, Update.NEWTON, null),
  BCD_NEWTON(true, Method.BCD, Update.NEWTON, Selection.THRESHOLD),
  SCOMP(false, Method.SCOMP, Update.FISTA, Selection.THRESHOLD),
  SFW(false, Method.SFW, Update.FISTA, Selection.THRESHOLD),
  /** What Localize runs by default. */
  DEFAULT(false, Method.BCD, Update.NEWTON, Selection.THRESHOLD);

  /** Whether it only descends from OP-COMP's spikes. The others start from nothing. */
  final boolean isDescent;

  private final Method method;
  final Update update;
  final Selection selection;

  Contender(boolean isDescent, Method method, Update update, Selection selection) {
    this.isDescent = isDescent;
    this.method = method;
    this.update = update;
    this.selection = selection;
  }

  Solver solver(Estimate estimate, Criterion criterion, SolverOptions shared) {
    if (this == OP_COMP) {
      return Solvers.opComp(estimate, criterion);
    }
    SolverOptions options = shared.with(method).with(update);
    options = selection == null ? options : options.with(selection);
    return isDescent
        ? Solvers.descent(estimate, criterion, options)
        : Solvers.create(estimate, criterion, options);
  }

  String solverName() {
    return this == OP_COMP ? "op-comp" : key(method);
  }

  /** As a setup file spells it. */
  static String key(Enum<?> value) {
    return value == null ? "none" : value.name().toLowerCase(Locale.ROOT);
  }
}
