package org.example.spn;

import dev.spn.testkit.FiringPolicyContract;

class SetbackTest extends FiringPolicyContract {
  SetbackTest() {
    super(new Setback(), 8);
  }
}
