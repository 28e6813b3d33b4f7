package dev.spn.api.plugin;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.service.Service;
import java.util.Map;

/** Solves a model for a plugin that varies its parameters, as an optimiser does. */
@Service("dev.spn:spn-core")
@FunctionalInterface
public interface ModelSolver {
  /**
   * Computes the model's wanted measures, as {@code spn solve} does, on this machine. It stops when
   * the calling run is cancelled or out of time. Nets that differ only in their rates and weights
   * are explored once. The warnings are in the results, and are not added to those of the run.
   * Several threads may call it at once.
   *
   * @param parameters values for some of the model's parameters, by name
   * @param options usually those of the {@link dev.spn.api.service.Context}
   * @throws dev.spn.api.source.ModelException if a name is unknown, or a value is impossible
   * @throws dev.spn.api.result.AnalysisException if a measure cannot be computed there
   */
  Results solve(Model model, Map<String, Double> parameters, Options options);
}
