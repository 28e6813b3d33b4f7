package dev.spn.core.run;

import com.google.inject.Module;
import dev.spn.core.discovery.PluginRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What all the runs of one {@code Spn} share.
 *
 * @param executor lends the threads, unless each run starts its own
 * @param modules the caller's bindings, which replace ours
 */
public record RunEnvironment(
    PluginRegistry registry, @Nullable Executor executor, List<Module> modules) {
  /**
   * Identifies the plugins and modules that a worker must also have in order to give the same
   * digits.
   */
  Set<String> fingerprint() {
    Set<String> identities = new TreeSet<>(registry.fingerprint());
    if (!modules.isEmpty()) {
      identities.add("the caller's Guice modules");
    }
    return identities;
  }

  /** The version of this library. */
  public static String version() {
    try (InputStream in = RunEnvironment.class.getResourceAsStream("/dev/spn/core/version.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
