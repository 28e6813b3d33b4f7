package org.example.spn;

import dev.spn.testkit.SolverContract;

class OdoniSolverTest extends SolverContract {
  OdoniSolverTest() {
    super(new OdoniSolver());
  }
}
