package dev.spn.api.plugin;

import dev.spn.api.net.Model;
import dev.spn.api.service.Context;
import dev.spn.api.source.Source;
import java.util.List;

/** Reads a file format. */
public interface Importer extends Plugin {
  /**
   * The usual extensions, in lower case and without the dot. They decide only if the content does
   * not.
   */
  List<String> extensions();

  /** Whether a file that begins with this text is in its format. */
  boolean recognises(String head);

  /**
   * Reads the model. What it has to assume goes to {@link Context#warn}.
   *
   * @throws dev.spn.api.source.ModelException with every fault found
   */
  Model read(Source source, Context context);
}
