package dev.spn.api.plugin;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.service.Context;
import java.util.Map;

/** A study of a model whose results are not measures, such as the size of its state space. */
public interface Analysis extends Plugin {
  /**
   * What it finds, as JSON would hold it: strings, numbers, booleans, lists, and maps by name.
   *
   * @param model the model, for its attachments
   * @param net the model's net
   */
  Map<String, Object> analyse(Model model, Net net, Context context);
}
