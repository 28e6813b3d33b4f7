package dev.spn.solvers.steady;

import dev.spn.api.net.Net;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import java.util.HashMap;
import java.util.Map;

/** The service by which the solvers of one run share the decomposition of its chain. */
public final class Decompositions {
  private final Context context;
  private final Map<Net, Decomposition> known = new HashMap<>();

  /** Offers the service. */
  public static final class Provider implements ServiceProvider<Decompositions> {
    @Override
    public Class<Decompositions> type() {
      return Decompositions.class;
    }

    @Override
    public Decompositions create(Context context) {
      return new Decompositions(context);
    }
  }

  private Decompositions(Context context) {
    this.context = context;
  }

  Decomposition of(Net net) {
    return known.computeIfAbsent(
        net, key -> new Decomposition(context.service(StateSpaceBuilder.class).ctmc(net)));
  }
}
