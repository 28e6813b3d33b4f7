package dev.spn.api.link;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.result.Sensitivity;
import dev.spn.api.service.Service;
import java.util.List;
import java.util.function.BiConsumer;

/** Finds how the measures of a Markovian net change with its parameters. */
@Service("dev.spn:spn-solvers")
@FunctionalInterface
public interface Differentiator {
  /**
   * The sensitivities of these measures of the model's net.
   *
   * @param skipped hears of each parameter that has no derivative, and why
   */
  List<Sensitivity> differentiate(
      Model model, Net net, List<Measure> measures, BiConsumer<String, String> skipped);
}
