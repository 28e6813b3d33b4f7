package dev.spn.cli.command;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.service.Options;
import dev.spn.cli.option.Flag;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.View;
import dev.spn.cli.output.WrittenFileView;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.Locale;

/** The command {@code spn convert}. */
final class ConvertCommand extends ModelCommand {
  private final Flag<Path> target =
      grammar.positional("OUT", Path.class, "The file to write; its extension names the format.");

  private final Flag<String> to =
      grammar.option(2, "--to FORMAT", String.class, "Write this format, whatever the extension.");

  ConvertCommand() {
    describe(
        "Write the model in another format, or draw its net as SVG.",
        "  spn convert examples/fms.spn fms.pnml",
        "  spn convert examples/fms.spn fms.svg",
        "  spn convert net.pnml net.txt --to spn");
  }

  @Override
  boolean mayUse(Plugin plugin) {
    return super.mayUse(plugin) || (plugin instanceof Exporter exporter && writes(exporter));
  }

  private boolean writes(Exporter exporter) {
    String name = target.get().toString().toLowerCase(Locale.ROOT);
    return !to.isPresent()
        ? exporter.extensions().stream().anyMatch(extension -> name.endsWith("." + extension))
        : exporter.name().equals(to.get());
  }

  @Override
  View run(Spn spn, Console console) {
    Options options = options(console).build();
    Model model = read(spn, options);
    requireWritable("convert", target.get());
    return new WrittenFileView(
        target.get().toString(), spn.write(model, target.get(), to.value().orElse(null), options));
  }
}
