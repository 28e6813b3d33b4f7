package org.example.spn;

import dev.spn.testkit.DistributionContract;

class TriangularTest extends DistributionContract {
  TriangularTest() {
    super(new Triangular(), 3, 1, 2, 6);
  }
}
