package dev.spn.core.run;

import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.PartialOutcome;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Cluster;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.api.service.Service;
import dev.spn.api.service.Simulator;
import dev.spn.api.source.Names;
import dev.spn.core.discovery.PluginRegistry;
import dev.spn.core.selection.StepSelection;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the plugins of one study share: its options, services, threads, warnings and clock. */
public final class Run implements Context {
  private final RunEnvironment environment;
  private final Options options;
  private final @Nullable Run parent;
  private final ServiceRegistry services;
  private final @Nullable InjectedServices injected;
  private final WorkerThreads workers;
  private final RunJournal journal = new RunJournal();
  private final TaskSender taskSender;
  private final StepSelection stepSelection;
  private final Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
  private volatile @Nullable Thread caller;
  private volatile long startNanos;

  /** A run that has started no thread and built no service. */
  public Run(RunEnvironment environment, Options options) {
    this(environment, options, null, () -> false);
  }

  private Run(
      RunEnvironment environment,
      Options options,
      @Nullable Run parent,
      BooleanSupplier shareIsUsedUp) {
    environment.registry().requireOptions(options.pluginOptions().keySet());
    this.environment = environment;
    this.options = options;
    this.parent = parent;
    this.taskSender = new TaskSender(this, environment);
    this.stepSelection = new StepSelection(environment.registry(), this);
    this.workers = new WorkerThreads(options.threads(), environment.executor());
    Cancellation cancellation =
        new Cancellation() {
          @Override
          public void check() {
            checkCancelled();
          }

          @Override
          public boolean shouldConclude() {
            return shareIsUsedUp.getAsBoolean();
          }
        };
    this.services = new ServiceRegistry(this, parent, workers, journal, cancellation);
    this.injected =
        environment.modules().isEmpty()
            ? null
            : new InjectedServices(services, environment.modules());
    if (options.master().isPresent()) {
      supplier(Cluster.class);
    }
  }

  /** The link to the cluster, which connects only when it is first used. */
  public TaskSender taskSender() {
    return taskSender;
  }

  StepSelection stepSelection() {
    return stepSelection;
  }

  PluginRegistry registry() {
    return environment.registry();
  }

  /** A run within this one, under its time limit, that shares state spaces with its siblings. */
  public Run child(Options own, BooleanSupplier shareIsUsedUp) {
    return new Run(environment, own, this, shareIsUsedUp);
  }

  /** This run, as a plugin sees it under other options. */
  Context with(Options other) {
    return new Context() {
      @Override
      public Options options() {
        return other;
      }

      @Override
      public <T> T service(Class<T> type) {
        return Run.this.service(type);
      }

      @Override
      public void warn(String warning) {
        Run.this.warn(warning);
      }
    };
  }

  /** The model, with a flattening that stops when this run does. */
  public Model cancellable(Model model) {
    return model.withAttachment(Cancellation.class, () -> service(Cancellation.class).check());
  }

  /** Whether the current thread is the one that is in {@link #execute}. */
  public boolean isCaller() {
    return Thread.currentThread().equals(caller);
  }

  /** Does work under the time limit. No thread outlives the call. */
  public synchronized <T> T execute(Supplier<T> work) {
    startNanos = System.nanoTime();
    caller = Thread.currentThread();
    workers.open();
    try {
      return keepingWarnings(() -> withinMemory(work));
    } finally {
      workers.close();
      caller = null;
      taskSender.release();
    }
  }

  /**
   * Does the work. If it fails, the warnings so far are attached to the failure as a {@link
   * PartialOutcome}.
   */
  public <T> T keepingWarnings(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException e) {
      PartialOutcome.attach(e, warnings(), null);
      throw e;
    }
  }

  private static <T> T withinMemory(Supplier<T> work) {
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      // The engines budget their large arrays. This is for whatever they could not foresee.
      throw new AnalysisException(
          AnalysisException.Reason.TOO_LARGE,
          "the work does not fit in the "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MiB of memory that Java may use",
          "make the model smaller, or allow more memory, with -Xmx in SPN_JAVA_OPTS");
    }
  }

  @Override
  public Options options() {
    return options;
  }

  @Override
  public <T> T service(Class<T> type) {
    return supplier(type).get();
  }

  private <T> Supplier<T> supplier(Class<T> type) {
    // Guice has bindings of its own, such as Injector, which a plugin may ask for with no module.
    Optional<Supplier<T>> found =
        injected != null
            ? injected.find(type)
            : services.find(type).or(() -> new InjectedServices(services, List.of()).find(type));
    return found.orElseThrow(() -> missing(type));
  }

  private static AnalysisException missing(Class<?> type) {
    Service service = type.getAnnotation(Service.class);
    return new AnalysisException(
        AnalysisException.Reason.UNSUPPORTED,
        "no module provides the service " + type.getSimpleName(),
        "add "
            + (service == null ? "the module that has it" : service.value())
            + " to the dependencies");
  }

  @Override
  public void warn(String warning) {
    warnings.add(warning);
  }

  /** The warnings so far, each once, after those of plugins that were left out. */
  public List<String> warnings() {
    Set<String> all = new LinkedHashSet<>(environment.registry().faults());
    all.addAll(List.copyOf(warnings));
    return List.copyOf(all);
  }

  /** The time of each phase so far. */
  public Map<String, Double> seconds() {
    return journal.seconds();
  }

  RunJournal journal() {
    return journal;
  }

  /** What is left of the time limit of the work in hand; infinity if there is no limit. */
  public double secondsLeft() {
    Duration limit = options.maxTime().orElse(null);
    return limit == null
        ? Double.POSITIVE_INFINITY
        : (double) limit.toSeconds()
            + (double) (limit.toNanosPart() - (System.nanoTime() - startNanos)) / 1e9;
  }

  private void checkCancelled() {
    if (parent != null) {
      Run outermost = parent;
      while (outermost.parent != null) {
        outermost = outermost.parent;
      }
      outermost.checkCancelled(
          "raise --max-time, sweep over fewer points, or make the model smaller");
    } else if (Simulator.SOLVER.equals(options.solver().orElse(null))) {
      checkCancelled("raise --max-time, or make the model smaller");
    } else {
      checkCancelled("raise --max-time, loosen --tolerance, or make the model smaller");
    }
  }

  private void checkCancelled(String adviceOnTime) {
    Thread thread = caller;
    if (thread == null) {
      return;
    }
    if (thread.isInterrupted()) {
      throw new CancellationException("the run was interrupted");
    }
    if (secondsLeft() < 0) {
      Duration limit = options.maxTime().orElseThrow();
      throw new AnalysisException(
          AnalysisException.Reason.OUT_OF_TIME,
          "there was no answer within the limit of " + Names.number(limit.toMillis() / 1e3) + " s",
          adviceOnTime);
    }
  }
}
