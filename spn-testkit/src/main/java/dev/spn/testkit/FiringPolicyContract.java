package dev.spn.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spn.api.plugin.FiringPolicy;
import dev.spn.api.source.Names;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Holds a firing policy to a job that is interrupted once, and to its traits. */
public abstract class FiringPolicyContract {
  private static final String JOB =
      """
      place Job = 1, Open = 1, Closed, Once = %d
      transition work: Job -> @ det(10) when #Open == 1 policy %s
      transition close: Open + Once -> Closed @ det(4)
      transition open: Closed -> Open @ det(3)
      """;

  private final FiringPolicy policy;
  private final double left;

  /**
   * The suite for a policy.
   *
   * @param policy the policy
   * @param left the time that a fixed delay of 10 still takes, once it has been interrupted after 4
   */
  protected FiringPolicyContract(FiringPolicy policy, double left) {
    this.policy = policy;
    this.left = left;
  }

  /** The checks, which JUnit runs. */
  @TestFactory
  public final Stream<DynamicTest> contract() {
    Suite suite = new Suite(FiringPolicy.class, policy);
    suite.add("a delay that nothing interrupts is unchanged", () -> checkJob(suite, 0, 10));
    suite.add("an interrupted job ends when it should", () -> checkJob(suite, 1, 4 + 3 + left));
    suite.add("its traits agree with what it resumes", this::checkTraits);
    return suite.tests();
  }

  private void checkJob(Suite suite, int interruptions, double end) throws Throwable {
    ClosedFormCase job =
        new ClosedFormCase(
            "a job",
            JOB.formatted(interruptions, Names.spell(policy.name())),
            "mttf(#Job == 1)",
            end,
            ClosedFormCase.Difficulty.EASY);
    Suite.about(
        job,
        () -> ClosedFormCase.assertHolds(suite.solve(job.model(suite.spn), job.formula()), end));
  }

  private void checkTraits() {
    for (double remaining : new double[] {0, 1e-9, 2.5, 10}) {
      OptionalDouble resumed = policy.resume(10, remaining);
      assertEquals(resumed, policy.resume(10, remaining), "it must keep no state");
      assertTrue(resumed.orElse(0) >= 0, "a delay cannot be " + resumed);
      assertTrue(
          policy.changesRemainder() || resumed.orElse(remaining) == remaining,
          "changesRemainder() must be true, or an exponential delay is taken to be memoryless");
    }
  }
}
