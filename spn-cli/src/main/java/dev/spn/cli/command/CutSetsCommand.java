package dev.spn.cli.command;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.service.Options;
import dev.spn.api.source.Names;
import dev.spn.cli.option.TimeLimitFlag;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.CutSetsView;
import dev.spn.cli.output.Format;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Find the minimal cut sets of a block diagram or a fault tree, and what matters most.",
    footer = {
      "  spn cutsets examples/plant.rbd",
      "  spn cutsets tree.xml --time 8760 --max-order 3 --format json"
    })
final class CutSetsCommand extends ModelCommand {
  @Option(
      names = "--time",
      paramLabel = "T",
      order = 2,
      description = "The mission time (default for a diagram: the long run).")
  @Nullable Double time;

  @Option(
      names = "--max-order",
      paramLabel = "N",
      order = 3,
      description = "Count and list only the cut sets of at most N events.")
  @Nullable Integer maxOrder;

  @Option(
      names = "--max-sets",
      paramLabel = "N",
      order = 4,
      description = "List the smallest N cut sets (default: 1,000; in a table, 20).")
  @Nullable Integer maxSets;

  @Mixin final TimeLimitFlag limit = new TimeLimitFlag();

  @Override
  boolean mayUse(Plugin plugin) {
    return super.mayUse(plugin) || plugin instanceof Analysis;
  }

  @Override
  View run(Spn spn, Console console) {
    Options.Builder builder = limit.addTo(options(console));
    Optional.ofNullable(time).ifPresent(value -> builder.pluginOption("time", Names.number(value)));
    Optional.ofNullable(maxOrder)
        .ifPresent(value -> builder.pluginOption("max-order", value.toString()));
    if (maxSets != null || format == Format.TABLE) {
      builder.pluginOption(
          "max-sets",
          maxSets == null ? pluginOptions.getOrDefault("max-sets", "20") : maxSets.toString());
    }
    Options options = builder.build();
    return new CutSetsView(spn.study(read(spn, options), options).analyse("cutsets"));
  }
}
