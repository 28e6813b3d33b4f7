package dev.spn.sim.rareevent;

import dev.spn.sim.path.SamplePath;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.rareevent.splitting.MissedContributionCheck;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;

/**
 * A variance-reduction method, set up for one query.
 *
 * @param name its name in warnings
 * @param samplers makes the sampler of one thread
 * @param hitProbability about the probability that one cycle, or one mission, hits the event
 * @param mayTakeOver whether it gives the result if it does better than the method that it checks
 * @param accountsFor the transitions whose effect is known even if they never fire
 * @param missedContributions checks for what the method makes no likelier
 */
record SamplingMethod(
    String name,
    Function<SamplePath, CycleSampler> samplers,
    double hitProbability,
    boolean mayTakeOver,
    IntPredicate accountsFor,
    Optional<MissedContributionCheck> missedContributions) {}
