package dev.spn.api.plugin;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.service.Context;
import java.util.Map;
import java.util.function.Supplier;

/** A study of a model whose results are not measures, such as the size of its state space. */
public interface Analysis extends Plugin {
  /**
   * Runs the analysis. It returns its findings by name, in the types that JSON can hold: strings,
   * numbers, booleans, lists, and maps with string keys.
   *
   * @param model the model, for its attachments
   * @param net gives the model's net, if the analysis needs that
   */
  Map<String, Object> analyse(Model model, Supplier<Net> net, Context context);
}
