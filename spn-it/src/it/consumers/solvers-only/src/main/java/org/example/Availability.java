package org.example;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Solves a model, with and without a setup of its own. */
final class Availability {
  private Availability() {}

  static Estimate of(Path file) {
    Spn spn = Spn.load();
    Model model = spn.read(file).with("lambda", 0.5);
    return spn.solve(model).get("A");
  }

  static Future<Results> inBackground(
      Model model, ExecutorService pool, Path plugins, Consumer<String> status) {
    Spn spn = Spn.builder().executor(pool).pluginFolder(plugins).build();
    Options options =
        Options.builder()
            .maxTime(Duration.ofMinutes(5))
            .progress(text -> status.accept(text.get()))
            .build();
    return pool.submit(() -> spn.solve(model, options));
  }

  static Spn stoppingWhen(BooleanSupplier shuttingDown) {
    Cancellation own =
        () -> {
          if (shuttingDown.getAsBoolean()) {
            throw new CancellationException();
          }
        };
    return Spn.builder().module(binder -> binder.bind(Cancellation.class).toInstance(own)).build();
  }
}
