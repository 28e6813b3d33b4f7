package dev.spn.solvers.solver;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.link.Transforms;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.markov.passage.AbsorbingChain;
import dev.spn.solvers.markov.passage.MeanTimeToAbsorption;
import dev.spn.solvers.measure.UpStates;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.runtime.StepContext;

/**
 * The Laplace transform of the reliability for a real s, where it is a discounted time to failure
 * and needs no subtraction.
 */
public final class ReliabilityTransform implements Transforms {
  private final Context context;

  /** Offers the service to the other modules. */
  public static final class Provider implements ServiceProvider<Transforms> {
    @Override
    public Class<Transforms> type() {
      return Transforms.class;
    }

    @Override
    public Transforms create(Context context) {
      return new ReliabilityTransform(context);
    }
  }

  private ReliabilityTransform(Context context) {
    this.context = context;
  }

  @Override
  public Estimate reliability(Net net, Query query, double s) {
    Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(net);
    AbsorbingChain absorbing =
        UpStates.of(ctmc, query, context.service(RunCache.class)).absorbingChain();
    MeanTimeToAbsorption transform = new MeanTimeToAbsorption(absorbing, s);
    Context step = new StepContext(context);
    return StationaryStep.attempt(
        null,
        solver ->
            transform.chain().map(chain -> solver.assess(chain, step)).orElse(new Offer.Bid(0)),
        solver -> {
          MeanTimeToAbsorption.Solution solved =
              transform.solve(chain -> solver.stationary(chain, step), step);
          solved.refine(context.options().tolerance() / 20);
          if (context.options().certify()) {
            solved.prove(context.options().tolerance() / 2);
          }
          return solved.value();
        },
        step);
  }
}
