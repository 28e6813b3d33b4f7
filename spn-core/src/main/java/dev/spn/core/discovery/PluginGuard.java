package dev.spn.core.discovery;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Stands between spn and a plugin of someone else's. What the plugin throws unexpectedly, or
 * returns against its contract, becomes a failure that names it and its jar.
 */
final class PluginGuard implements InvocationHandler {
  private final Object target;
  private final String title;
  private final String jar;

  private PluginGuard(Object target, String title, String jar) {
    this.target = target;
    this.title = title;
    this.jar = jar;
  }

  /** The guarded plugin. It throws if the plugin cannot even describe itself. */
  static <P extends Plugin> P around(Class<P> kind, P plugin) {
    String name = plugin.name();
    if (name == null || name.isBlank()) {
      throw new IllegalStateException("it has no name");
    }
    Objects.requireNonNull(plugin.description(), "it has no description");
    Objects.requireNonNull(plugin.options(), "its options are null");
    if (plugin instanceof Solver solver) {
      Objects.requireNonNull(solver.queryKinds(), "its kinds of query are null");
    }
    if (plugin instanceof Importer importer) {
      Objects.requireNonNull(importer.extensions(), "its extensions are null");
    }
    if (plugin instanceof Exporter exporter) {
      Objects.requireNonNull(exporter.extensions(), "its extensions are null");
    }
    if (plugin instanceof Distribution distribution) {
      Objects.requireNonNull(distribution.parameters(), "its parameters are null");
    }
    String title = "the " + PluginRegistry.KINDS.get(kind) + " " + Names.quote(name);
    PluginGuard guard = new PluginGuard(plugin, title, ProviderSearch.jar(plugin.getClass()));
    return kind == Solver.class && plugin instanceof StationarySolver
        ? kind.cast(guard.proxy(StationarySolver.class))
        : guard.proxy(kind);
  }

  static Optional<PluginGuard> of(Plugin plugin) {
    return Proxy.isProxyClass(plugin.getClass())
            && Proxy.getInvocationHandler(plugin) instanceof PluginGuard guard
        ? Optional.of(guard)
        : Optional.empty();
  }

  String jar() {
    return jar;
  }

  Object target() {
    return target;
  }

  <T> T proxy(Class<T> type) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    Object[] given = arguments == null ? new Object[0] : arguments;
    if (method.getName().equals("equals") && given.length == 1) {
      return proxy == given[0];
    }
    if (isInherited(method)) {
      // Run on the proxy, so that the calls back into the plugin are guarded too.
      return InvocationHandler.invokeDefault(proxy, method, given);
    }
    Object result;
    ClassLoader before = PluginClassLoader.enter(target.getClass().getClassLoader());
    try {
      result = method.invoke(target, given);
    } catch (InvocationTargetException e) {
      Throwable thrown = Objects.requireNonNull(e.getCause());
      throw isExpected(thrown, method, given) ? thrown : failure(thrown);
    } finally {
      PluginClassLoader.leave(before);
    }
    if (result == null && method.getReturnType() != void.class) {
      throw failure(method.getName() + "() gave null");
    }
    return result == null ? null : checked(result, given);
  }

  /** Whether the plugin leaves a method to the default of {@link StationarySolver}. */
  private boolean isInherited(Method method) throws NoSuchMethodException {
    return method.getDeclaringClass() == StationarySolver.class
        && target
                .getClass()
                .getMethod(method.getName(), method.getParameterTypes())
                .getDeclaringClass()
            == StationarySolver.class;
  }

  private boolean isExpected(Throwable thrown, Method method, Object[] arguments) {
    if (thrown instanceof CancellationException) {
      for (Object argument : arguments) {
        if (argument instanceof Context context) {
          // This throws if the run was cancelled indeed.
          context.service(Cancellation.class).check();
          return false;
        }
      }
      return Thread.currentThread().isInterrupted();
    }
    return thrown instanceof ModelException
        || thrown instanceof AnalysisException
        || (thrown instanceof OutOfMemoryError && !(target instanceof Solver))
        || (thrown instanceof IOException && method.getExceptionTypes().length > 0);
  }

  private Object checked(Object result, Object[] arguments) {
    if (result instanceof Solution solution) {
      check(solution.answers(), (List<?>) arguments[1]);
    } else if (result instanceof Offer.Bid bid && !(bid.cost() >= 0)) {
      throw failure("it bid " + Names.number(bid.cost()));
    } else if (result instanceof OptionalDouble left) {
      left.ifPresent(this::delay);
    } else if (result instanceof Optional<?> optional
        && optional.orElse(null) instanceof Expression rate) {
      rate.constantValue().ifPresent(this::rate);
    } else if (result instanceof Model model) {
      return model.withFlattening(
          own -> new PluginGuard(own, title, jar).proxy(Model.Flattening.class));
    } else if (result instanceof StationaryVector vector) {
      PluginGuard guard = new PluginGuard(vector, title, jar);
      return new GuardedStationaryVector(vector, guard, (Generator) arguments[0]);
    } else if (result instanceof DelayLaw law) {
      return new PluginGuard(law, title, jar).proxy(DelayLaw.class);
    } else if (result instanceof DoubleSupplier sampler) {
      return (DoubleSupplier) () -> delay(draw(sampler));
    }
    return result;
  }

  private double draw(DoubleSupplier sampler) {
    try {
      return sampler.getAsDouble();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw failure(e);
    }
  }

  private double delay(double delay) {
    if (!(delay >= 0)) {
      throw failure("it gave a delay of " + Names.number(delay));
    }
    return delay;
  }

  private void rate(double rate) {
    if (!(rate >= 0) || Double.isInfinite(rate)) {
      throw failure("it gave a rate of " + Names.number(rate));
    }
  }

  private void check(List<Answer> answers, List<?> measures) {
    if (answers.size() != measures.size()) {
      throw failure("it gave " + answers.size() + " answers to " + measures.size() + " measures");
    }
    for (int i = 0; i < answers.size(); i++) {
      Measure measure = (Measure) measures.get(i);
      Answer answer = answers.get(i);
      if (answer instanceof Answer.Curve curve
          ? curve.times().isEmpty()
              || !(measure.isDistribution() || curve.times().equals(measure.times()))
          : measure.isDistribution() || !measure.times().isEmpty()) {
        throw failure(
            "its answer to " + Names.quote(measure.name()) + " is not for the times asked");
      }
      for (Estimate estimate : answer.estimates()) {
        if (Double.isNaN(estimate.value()) || Double.isNaN(estimate.error())) {
          throw failure("its answer to " + Names.quote(measure.name()) + " is not a number (NaN)");
        }
      }
    }
  }

  AnalysisException failure(Throwable cause) {
    AnalysisException failure = failure(ProviderSearch.describe(cause));
    failure.initCause(cause);
    return failure;
  }

  AnalysisException failure(String what) {
    return new AnalysisException(
        AnalysisException.Reason.PLUGIN_FAILED,
        title + " from " + jar + " failed: " + what,
        "do without it, or send its author the model and the output of --debug");
  }
}
