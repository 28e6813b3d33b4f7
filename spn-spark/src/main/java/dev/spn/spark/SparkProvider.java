package dev.spn.spark;

import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cluster;
import dev.spn.api.service.Context;
import org.jspecify.annotations.Nullable;

/** Offers the cluster. It touches no class of Spark's until one is asked for. */
public final class SparkProvider implements ServiceProvider<Cluster> {
  private @Nullable SharedContext shared;

  /** For {@link java.util.ServiceLoader}. */
  public SparkProvider() {}

  @Override
  public Class<Cluster> type() {
    return Cluster.class;
  }

  @Override
  public synchronized Cluster create(Context context) {
    try {
      if (shared == null) {
        Class.forName("org.apache.spark.SparkContext", false, getClass().getClassLoader());
        shared = new SharedContext();
      }
      return new SparkCluster(shared, context.options().master().orElseThrow());
    } catch (ClassNotFoundException e) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "Spark itself is not on the class path",
          "use spark-submit, or add org.apache.spark:spark-core_2.13 to the dependencies");
    }
  }
}
