package dev.spn.cli.command;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.service.Options;
import dev.spn.api.source.Names;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.TimeLimitFlag;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.CutSetsView;
import dev.spn.cli.output.Format;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;

/** The command {@code spn cutsets}. */
final class CutSetsCommand extends ModelCommand {
  private final Flag<Double> time =
      grammar.option(
          2, "--time T", Double.class, "The mission time (default for a diagram: the long run).");

  private final Flag<Integer> maxOrder =
      grammar.option(
          3,
          "--max-order N",
          Integer.class,
          "Count and list only the cut sets of at most N events.");

  private final Flag<Integer> maxSets =
      grammar.option(
          4,
          "--max-sets N",
          Integer.class,
          "List the smallest N cut sets (default: 1,000; in a table, 20).");

  private final TimeLimitFlag limit = new TimeLimitFlag(grammar);

  CutSetsCommand() {
    describe(
        "Find the minimal cut sets of a block diagram or a fault tree, and what matters most.",
        "  spn cutsets examples/plant.rbd",
        "  spn cutsets tree.xml --time 8760 --max-order 3 --format json");
  }

  @Override
  boolean mayUse(Plugin plugin) {
    return super.mayUse(plugin) || plugin instanceof Analysis;
  }

  @Override
  View run(Spn spn, Console console) {
    Options.Builder builder = limit.addTo(options(console));
    time.value().ifPresent(value -> builder.pluginOption("time", Names.number(value)));
    maxOrder.value().ifPresent(value -> builder.pluginOption("max-order", value.toString()));
    if (maxSets.isPresent() || format() == Format.TABLE) {
      builder.pluginOption(
          "max-sets",
          maxSets
              .value()
              .map(String::valueOf)
              .orElse(pluginOptions.get().getOrDefault("max-sets", "20")));
    }
    Options options = builder.build();
    return new CutSetsView(spn.study(read(spn, options), options).analyse("cutsets"));
  }
}
