package dev.spn.core.run;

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
import dev.spn.core.language.SpnExpressionParser;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The services of one run: core's own, and those that other modules offer, which are made when they
 * are first asked for.
 */
final class ServiceRegistry {
  private final Map<Class<?>, Supplier<?>> suppliers = new LinkedHashMap<>();

  ServiceRegistry(
      Run context,
      @Nullable Context parent,
      Workers workers,
      Journal journal,
      Cancellation cancellation) {
    add(Context.class, context);
    add(Plugins.class, context.registry());
    add(Workers.class, workers);
    add(Journal.class, journal);
    add(Cancellation.class, cancellation);
    add(Dispatcher.class, context.taskSender());
    add(SolverSelector.class, context.stepSelection());
    add(ModelSolver.class, new NestedSolve(context));
    add(Progress.class, context.options().progress());
    add(ExpressionParser.class, new SpnExpressionParser(context));
    add(NetCompiler.class, new TableCompiler(context.registry()));
    for (ServiceProvider<?> provider : context.registry().serviceProviders()) {
      Supplier<?> factory =
          parent != null && provider.type() == StateSpaceBuilder.class
              ? () -> parent.service(StateSpaceBuilder.class).fork(context)
              : () -> provider.create(context);
      suppliers.putIfAbsent(provider.type(), new Singleton(factory));
    }
  }

  private <T> void add(Class<T> type, T service) {
    suppliers.put(type, () -> service);
  }

  /** The interfaces of all the services. */
  Set<Class<?>> types() {
    return suppliers.keySet();
  }

  /** What gives the service, if there is one. */
  <T> Optional<Supplier<T>> find(Class<T> type) {
    Supplier<?> supplier = suppliers.get(type);
    return supplier == null ? Optional.empty() : Optional.of(() -> type.cast(supplier.get()));
  }

  private static final class Singleton implements Supplier<Object> {
    private final Supplier<?> factory;
    private @Nullable Object instance;

    Singleton(Supplier<?> factory) {
      this.factory = factory;
    }

    @Override
    public synchronized Object get() {
      if (instance == null) {
        instance = factory.get();
      }
      return instance;
    }
  }
}
