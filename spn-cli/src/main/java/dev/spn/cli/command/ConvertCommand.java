package dev.spn.cli.command;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.service.Options;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.View;
import dev.spn.cli.output.WrittenFileView;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write the model in another format, or draw its net as SVG.",
    footer = {
      "  spn convert examples/fms.spn fms.pnml",
      "  spn convert examples/fms.spn fms.svg",
      "  spn convert net.pnml net.txt --to spn"
    })
final class ConvertCommand extends ModelCommand {
  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "The file to write; its extension names the format.")
  Path target = Path.of("");

  @Option(
      names = "--to",
      paramLabel = "FORMAT",
      order = 2,
      description = "Write this format, whatever the extension.")
  @Nullable String to;

  @Override
  boolean mayUse(Plugin plugin) {
    return super.mayUse(plugin) || (plugin instanceof Exporter exporter && writes(exporter));
  }

  private boolean writes(Exporter exporter) {
    String name = target.toString().toLowerCase(Locale.ROOT);
    return to == null
        ? exporter.extensions().stream().anyMatch(extension -> name.endsWith("." + extension))
        : exporter.name().equals(to);
  }

  @Override
  View run(Spn spn, Console console) {
    Options options = options(console).build();
    Model model = read(spn, options);
    requireWritable("convert", target);
    return new WrittenFileView(target.toString(), spn.write(model, target, to, options));
  }
}
