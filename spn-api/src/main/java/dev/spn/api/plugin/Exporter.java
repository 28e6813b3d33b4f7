package dev.spn.api.plugin;

import dev.spn.api.net.Model;
import dev.spn.api.service.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * A plugin that writes models in a file format. {@code spn convert} chooses it by its name or by
 * the file's extension.
 */
public interface Exporter extends Plugin {
  /** The extensions that select it, in lower case and without the dot. */
  List<String> extensions();

  /**
   * Writes the model, and leaves the stream open. Report what the format cannot hold to {@link
   * Context#warn}. If this throws, the target file is left as it was.
   */
  void write(Model model, OutputStream out, Context context) throws IOException;
}
