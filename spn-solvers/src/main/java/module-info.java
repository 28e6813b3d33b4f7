import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.plugin.Solver;
import dev.spn.solvers.check.CheckAnalysis;
import dev.spn.solvers.fluid.FluidSolver;
import dev.spn.solvers.regenerative.RegenerativeSolver;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.sensitivity.SensitivityAnalysis;
import dev.spn.solvers.solver.ChainAnalysis;
import dev.spn.solvers.solver.ChebyshevSolver;
import dev.spn.solvers.solver.GthSolver;
import dev.spn.solvers.solver.ImplicitSolver;
import dev.spn.solvers.solver.IterativeSolver;
import dev.spn.solvers.solver.LaplaceSolver;
import dev.spn.solvers.solver.LevelSolver;
import dev.spn.solvers.solver.LuSolver;
import dev.spn.solvers.solver.ReliabilityTransform;
import dev.spn.solvers.solver.SquaringSolver;
import dev.spn.solvers.solver.StatisticsSolver;
import dev.spn.solvers.solver.SteadyStateEvaluation;
import dev.spn.solvers.solver.UniformizationSolver;
import dev.spn.solvers.statespace.ExplicitStateSpaceBuilder;
import dev.spn.solvers.statespace.StatesAnalysis;

/**
 * Reachability and the numerical solvers. All of it is reached as plugins, so nothing is exported.
 */
module dev.spn.solvers {
  requires dev.spn.api;
  requires commons.math3;
  requires ejml.core;
  requires ejml.dsparse;

  provides Analysis with
      StatesAnalysis,
      CheckAnalysis;
  provides ServiceProvider with
      ExplicitStateSpaceBuilder.Provider,
      RunCache.Provider,
      ReliabilityTransform.Provider,
      SteadyStateEvaluation.Provider,
      ChainAnalysis.Provider,
      SensitivityAnalysis.Provider;
  provides Solver with
      GthSolver,
      LevelSolver,
      IterativeSolver,
      LuSolver,
      UniformizationSolver,
      ChebyshevSolver,
      StatisticsSolver,
      SquaringSolver,
      ImplicitSolver,
      LaplaceSolver,
      RegenerativeSolver,
      FluidSolver;
}
