package dev.spn.spark;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cluster;
import dev.spn.core.Spn;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import scala.Function2;
import scala.Option;
import scala.collection.Iterator;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;
import scala.util.Try;

/**
 * Runs each list of tasks as one Spark job, with a partition for each task. Spark reruns the tasks
 * that get lost.
 */
final class SparkCluster implements Cluster {
  private static final long POLL_MILLIS = 20;

  private final SharedContext shared;
  private final String master;
  private @Nullable SparkContext context;

  /** What an executor does with a partition. */
  private static final class Serve implements Function1<Iterator<byte[]>, byte[]>, Serializable {
    @Override
    public byte[] apply(Iterator<byte[]> partition) {
      return Spn.serve(partition.next());
    }
  }

  SparkCluster(SharedContext shared, String master) {
    this.shared = shared;
    this.master = master;
  }

  @Override
  public int slots() {
    return context().defaultParallelism();
  }

  @Override
  public void run(List<byte[]> tasks, Consumer<byte[]> replies, Runnable cancellationCheck) {
    Map<Integer, byte[]> arrived = new ConcurrentHashMap<>();
    Semaphore arrivals = new Semaphore(0);
    SimpleFutureAction<BoxedUnit> job =
        submit(
            tasks,
            (partition, reply) -> {
              arrived.put((Integer) partition, reply);
              arrivals.release();
              return BoxedUnit.UNIT;
            });
    try {
      int next = 0;
      while (next < tasks.size()) {
        byte[] reply = arrived.remove(next);
        if (reply != null) {
          replies.accept(reply);
          next++;
        } else if (!arrivals.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
          requireAlive(job);
        }
        if (next < tasks.size()) {
          cancellationCheck.run();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the run was interrupted");
    } finally {
      if (!job.isCompleted() && !context().isStopped()) {
        job.cancel();
      }
    }
  }

  private SimpleFutureAction<BoxedUnit> submit(
      List<byte[]> tasks, Function2<Object, byte[], BoxedUnit> onReply) {
    SparkContext spark = context();
    String interrupts = "spark.job.interruptOnCancel";
    String before = spark.getLocalProperty(interrupts);
    spark.setLocalProperty(interrupts, "true");
    try {
      List<Object> partitions = IntStream.range(0, tasks.size()).<Object>mapToObj(i -> i).toList();
      return spark.submitJob(
          JavaSparkContext.fromSparkContext(spark).parallelize(tasks, tasks.size()).rdd(),
          new Serve(),
          CollectionConverters.asScala(partitions).toList(),
          onReply,
          () -> BoxedUnit.UNIT);
    } catch (IllegalStateException e) {
      throw failure(e);
    } finally {
      spark.setLocalProperty(interrupts, before);
    }
  }

  private void requireAlive(SimpleFutureAction<BoxedUnit> job) {
    Option<Try<BoxedUnit>> end = job.value();
    if (end.isDefined() && end.get().isFailure()) {
      throw failure(end.get().failed().get());
    }
  }

  private AnalysisException failure(Throwable cause) {
    AnalysisException failure =
        new AnalysisException(
            AnalysisException.Reason.UNSUPPORTED,
            "the job on " + master + " failed: " + firstLine(cause),
            "see Spark's log; a cluster gets spn's classes through spark-submit");
    failure.initCause(cause);
    return failure;
  }

  static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }

  private SparkContext context() {
    if (context == null) {
      context = shared.acquire(master);
    }
    return context;
  }

  @Override
  public void release() {
    if (context != null) {
      context = null;
      // Stopping waits for Spark's threads, which a pending interrupt would cut short.
      boolean interrupted = Thread.interrupted();
      shared.release();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
