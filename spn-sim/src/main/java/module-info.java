import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.plugin.Solver;
import dev.spn.sim.RareEventSolver;
import dev.spn.sim.SimulationSolver;
import dev.spn.sim.SteppedSimulation;

/** The simulator. It is reached as a solver and as a service, so nothing is exported. */
module dev.spn.sim {
  requires dev.spn.api;
  requires commons.math3;
  requires org.objectweb.asm;

  provides Solver with
      SimulationSolver,
      RareEventSolver;
  provides ServiceProvider with
      SteppedSimulation.Provider;
}
