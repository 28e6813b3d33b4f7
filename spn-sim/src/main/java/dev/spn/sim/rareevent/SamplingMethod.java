package dev.spn.sim.rareevent;

import dev.spn.sim.path.SamplePath;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.rareevent.splitting.MissedContributionCheck;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;

/**
 * A way to play weighted paths for one query.
 *
 * @param name what warnings call it
 * @param samplers makes one thread's sampler
 * @param hitWeight about the chance that one stretch hits
 * @param mayTakeOver whether it gives the result when it does better than the first method
 * @param accountsFor the transitions whose effect is known even if they never fire
 * @param blindSpots what it makes no likelier
 */
record SamplingMethod(
    String name,
    Function<SamplePath, CycleSampler> samplers,
    double hitWeight,
    boolean mayTakeOver,
    IntPredicate accountsFor,
    Optional<MissedContributionCheck> blindSpots) {}
