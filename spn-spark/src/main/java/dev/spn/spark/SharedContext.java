package dev.spn.spark;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.net.InetAddress;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * A JVM has one Spark context at most. The program's own is borrowed; otherwise one is started for
 * the first call that needs it, and stopped when the last has ended.
 */
final class SharedContext {
  private @Nullable SparkContext context;
  private boolean isOurs;
  private int users;

  synchronized SparkContext acquire(String master) {
    if (context == null) {
      Option<SparkContext> active = SparkContext$.MODULE$.getActive();
      isOurs = active.isEmpty();
      context = isOurs ? start(master) : active.get();
    }
    String running = context.master();
    if (!running.equals(master)) {
      context = users == 0 ? null : context;
      throw new ModelException(
          Location.NONE,
          "Spark runs on " + running + " here already, so it cannot run on " + master,
          "name that master");
    }
    users++;
    return context;
  }

  synchronized void release() {
    if (--users == 0 && context != null) {
      if (isOurs) {
        context.stop();
      }
      context = null;
    }
  }

  private static SparkContext start(String master) {
    SparkConf conf =
        new SparkConf()
            .setMaster(master)
            .setIfMissing("spark.app.name", "spn")
            .setIfMissing("spark.ui.enabled", "false")
            .setIfMissing("spark.log.level", "WARN");
    if (master.startsWith("local")) {
      conf.setIfMissing("spark.driver.host", InetAddress.getLoopbackAddress().getHostAddress());
    }
    try {
      return new SparkContext(conf);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "Spark did not start on " + master + ": " + SparkCluster.firstLine(e),
          "name a master that is up, as in local[2] or spark://HOST:7077");
    }
  }
}
