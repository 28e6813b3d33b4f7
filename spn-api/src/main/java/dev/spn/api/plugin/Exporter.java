package dev.spn.api.plugin;

import dev.spn.api.net.Model;
import dev.spn.api.service.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Writes a file format. */
public interface Exporter extends Plugin {
  /** The extensions that select it, in lower case and without the dot. */
  List<String> extensions();

  /**
   * Writes the model, and leaves the stream open. What the format loses goes to {@link
   * Context#warn}. The caller makes the write atomic.
   */
  void write(Model model, OutputStream out, Context context) throws IOException;
}
