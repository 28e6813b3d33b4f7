package dev.spn.core.run;

import com.google.inject.Binder;
import com.google.inject.Binding;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.ProvisionException;
import com.google.inject.util.Modules;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The {@link ServiceRegistry} of a run as Guice bindings, to which the caller's modules add and
 * which they may replace. Loading Guice takes a tenth of a small run, so a run with no modules does
 * without.
 */
final class InjectedServices {
  private final Injector injector;

  InjectedServices(ServiceRegistry ours, List<Module> modules) {
    Module bindings =
        binder -> {
          binder.requireExplicitBindings();
          ours.types().forEach(type -> bind(binder, type, ours));
        };
    injector = Guice.createInjector(Modules.override(bindings).with(modules));
  }

  private static <T> void bind(Binder binder, Class<T> type, ServiceRegistry ours) {
    Provider<T> provider = ours.find(type).orElseThrow()::get;
    binder.bind(type).toProvider(provider);
  }

  /** What gives the service, if there is one. */
  <T> Optional<Supplier<T>> find(Class<T> type) {
    return Optional.ofNullable(injector.getExistingBinding(Key.get(type)))
        .map(binding -> () -> provide(binding));
  }

  private static <T> T provide(Binding<T> binding) {
    try {
      return binding.getProvider().get();
    } catch (ProvisionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
