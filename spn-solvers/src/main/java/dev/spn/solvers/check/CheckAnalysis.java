package dev.spn.solvers.check;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.api.service.NetCompiler;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The {@code check} analysis: bounds, deadlocks, liveness, reversibility and invariants. What it
 * cannot prove, it lists as unknown.
 */
public final class CheckAnalysis implements Analysis {
  @Override
  public String name() {
    return "check";
  }

  @Override
  public String description() {
    return "finds the bounds, deadlocks, dead transitions, liveness, reversibility and invariants";
  }

  @Override
  public Map<String, Object> analyse(Model model, Supplier<Net> net, Context context) {
    CompiledNet compiled =
        context.service(NetCompiler.class).compile(model.untimedNet(context::warn).orElseGet(net));
    return context
        .service(Journal.class)
        .timed("check", () -> new PropertyChecker(compiled, context).facts());
  }
}
