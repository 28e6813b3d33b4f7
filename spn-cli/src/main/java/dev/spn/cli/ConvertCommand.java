package dev.spn.cli;

import dev.spn.api.service.Options;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.Table;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write the model in another format.",
    footer = {"  spn convert examples/fms.spn fms.pnml", "  spn convert net.pnml net.txt --to spn"})
final class ConvertCommand extends ModelAction {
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

  private record Written(String file, @Override List<String> warnings) implements View {
    @Override
    public Map<String, Object> json() {
      return Map.of("written", file);
    }

    @Override
    public List<List<Object>> csv() {
      return List.of(List.of("written"), List.of(file));
    }

    @Override
    public String table() {
      return "wrote " + Table.printable(file) + "\n";
    }
  }

  @Override
  View run(Spn spn, Console console) {
    Options options = options(console).build();
    return new Written(target.toString(), spn.write(read(spn, options), target, to, options));
  }
}
