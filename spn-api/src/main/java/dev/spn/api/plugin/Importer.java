package dev.spn.api.plugin;

import dev.spn.api.net.Model;
import dev.spn.api.service.Context;
import dev.spn.api.source.Source;
import java.util.List;

/**
 * A plugin that reads models from a file format. It usually declares what it reads to a {@link
 * dev.spn.api.net.NetBuilder}, which checks it.
 */
public interface Importer extends Plugin {
  /**
   * The usual extensions, in lower case and without the dot. They choose among importers that all
   * recognise a file, or if none does.
   */
  List<String> extensions();

  /**
   * Whether a file is in this format. It is asked about files of every format.
   *
   * @param head the text of the file's first 64 KiB
   */
  boolean recognises(String head);

  /**
   * Reads the model. Report what had to be assumed to {@link Context#warn}.
   *
   * @throws dev.spn.api.source.ModelException with every fault found
   */
  Model read(Source source, Context context);
}
