import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.plugin.Solver;
import dev.spn.solvers.statespace.Reachability;
import dev.spn.solvers.statespace.StatesAnalysis;
import dev.spn.solvers.steady.Decompositions;
import dev.spn.solvers.steady.GthSolver;
import dev.spn.solvers.steady.IterativeSolver;

/**
 * Reachability and the numerical solvers. All of it is reached as plugins, so nothing is exported.
 */
module dev.spn.solvers {
  requires dev.spn.api;

  provides Analysis with
      StatesAnalysis;
  provides ServiceProvider with
      Reachability.Provider,
      Decompositions.Provider;
  provides Solver with
      GthSolver,
      IterativeSolver;
}
