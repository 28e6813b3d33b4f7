import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.plugin.Solver;
import dev.spn.solvers.chain.Memo;
import dev.spn.solvers.check.CheckAnalysis;
import dev.spn.solvers.fluid.FluidSolver;
import dev.spn.solvers.laplace.LaplaceSolver;
import dev.spn.solvers.laplace.ReliabilityTransform;
import dev.spn.solvers.regenerative.RegenerativeSolver;
import dev.spn.solvers.sensitivity.SensitivityAnalysis;
import dev.spn.solvers.statespace.Reachability;
import dev.spn.solvers.statespace.StatesAnalysis;
import dev.spn.solvers.steady.GthSolver;
import dev.spn.solvers.steady.IterativeSolver;
import dev.spn.solvers.steady.LevelSolver;
import dev.spn.solvers.steady.LuSolver;
import dev.spn.solvers.stiff.ImplicitSolver;
import dev.spn.solvers.stiff.SquaringSolver;
import dev.spn.solvers.uniformization.UniformizationSolver;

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
      Reachability.Provider,
      Memo.Provider,
      ReliabilityTransform.Provider,
      SensitivityAnalysis.Provider;
  provides Solver with
      GthSolver,
      LevelSolver,
      IterativeSolver,
      LuSolver,
      UniformizationSolver,
      SquaringSolver,
      ImplicitSolver,
      LaplaceSolver,
      RegenerativeSolver,
      FluidSolver;
}
