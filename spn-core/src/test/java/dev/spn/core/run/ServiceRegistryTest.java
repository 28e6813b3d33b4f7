package dev.spn.core.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.Injector;
import com.google.inject.Module;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Cluster;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.api.service.Workers;
import dev.spn.core.discovery.PluginRegistry;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServiceRegistryTest {
  private static Run run(Module... modules) {
    PluginRegistry registry = new PluginRegistry(Run.class.getClassLoader(), List.of(), List.of());
    return new Run(new RunEnvironment(registry, null, List.of(modules)), Options.defaults());
  }

  @Test
  void aModuleReplacesOneServiceAndLeavesTheOthers() {
    Cancellation own = () -> {};
    Run run = run(binder -> binder.bind(Cancellation.class).toInstance(own));

    assertThat(run.service(Cancellation.class)).isSameAs(own);
    assertThat(run.service(Context.class)).isSameAs(run);
  }

  @Test
  void guiceIsThereForAPluginThatAsksWithoutAnyModule() {
    Run run = run();

    assertThat(run.service(Injector.class).getInstance(Workers.class))
        .isSameAs(run.service(Workers.class));
  }

  @Test
  void aMissingServiceNamesItsArtifactWithOrWithoutModules() {
    for (Run run : List.of(run(), run(binder -> {}))) {
      assertThatThrownBy(() -> run.service(Cluster.class))
          .isInstanceOf(AnalysisException.class)
          .hasMessageContaining("dev.spn:spn-spark");
    }
  }
}
