package dev.spn.core.run;

import dev.spn.api.estimate.Answer;
import dev.spn.api.net.Net;
import dev.spn.api.result.Results;
import dev.spn.api.statespace.StateCounts;
import dev.spn.api.statespace.StateProbabilities;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** The results of one net. */
record NetResults(
    @Override Net net,
    @Override Map<String, Answer> answers,
    @Override Map<String, String> solvers,
    @Override Optional<StateCounts> states,
    @Override OptionalLong firings,
    @Override Optional<StateProbabilities> probabilities,
    @Override List<String> warnings,
    @Override Map<String, Double> seconds)
    implements Results {}
