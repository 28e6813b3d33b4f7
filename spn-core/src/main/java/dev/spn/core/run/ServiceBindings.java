package dev.spn.core.run;

import com.google.inject.Binder;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.Scopes;
import dev.spn.api.plugin.ModelSolver;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.plugin.SolverSelector;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Dispatcher;
import dev.spn.api.service.ExpressionParser;
import dev.spn.api.service.Journal;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Progress;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.service.Workers;
import dev.spn.core.compiler.TableCompiler;
import dev.spn.core.discovery.PluginRegistry;
import dev.spn.core.language.SpnExpressionParser;
import org.jspecify.annotations.Nullable;

/** Binds the services of a run: core's own, and those that other modules offer, which are lazy. */
final class ServiceBindings implements Module {
  private final PluginRegistry registry;
  private final Run context;
  private final @Nullable Context parent;
  private final Workers workers;
  private final Journal journal;
  private final Cancellation cancellation;

  ServiceBindings(
      Run context,
      @Nullable Context parent,
      Workers workers,
      Journal journal,
      Cancellation cancellation) {
    this.registry = context.registry();
    this.context = context;
    this.parent = parent;
    this.workers = workers;
    this.journal = journal;
    this.cancellation = cancellation;
  }

  @Override
  public void configure(Binder binder) {
    binder.requireExplicitBindings();
    binder.bind(Context.class).toProvider((Provider<Context>) () -> context);
    binder.bind(Plugins.class).toInstance(registry);
    binder.bind(Workers.class).toInstance(workers);
    binder.bind(Journal.class).toInstance(journal);
    binder.bind(Cancellation.class).toInstance(cancellation);
    binder.bind(Dispatcher.class).toInstance(context.taskSender());
    binder.bind(SolverSelector.class).toInstance(context.stepSelection());
    binder.bind(ModelSolver.class).toInstance(new NestedSolve(context));
    binder.bind(Progress.class).toInstance(context.options().progress());
    binder.bind(ExpressionParser.class).toInstance(new SpnExpressionParser(context));
    binder.bind(NetCompiler.class).toInstance(new TableCompiler(registry));
    for (ServiceProvider<?> provider : registry.serviceProviders()) {
      bind(binder, provider);
    }
  }

  private <T> void bind(Binder binder, ServiceProvider<T> offer) {
    Context shared = offer.type() == StateSpaceBuilder.class ? parent : null;
    Provider<T> provider =
        () ->
            shared == null
                ? offer.create(context)
                : offer.type().cast(shared.service(StateSpaceBuilder.class).fork(context));
    binder.bind(offer.type()).toProvider(provider).in(Scopes.SINGLETON);
  }
}
