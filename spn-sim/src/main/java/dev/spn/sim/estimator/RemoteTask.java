package dev.spn.sim.estimator;

import dev.spn.api.net.Query;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/**
 * Consecutive blocks of replications, for another machine. They are the very blocks that would run
 * here, and are merged in the same order, so the digits are the same.
 *
 * @param remoteJobFactory rebuilds the job there
 * @param queries the estimator's queries, as text
 * @param from the first replication
 * @param to one past the last
 * @param blockSize the replications of a block
 * @param <T> the statistics of a block
 */
public record RemoteTask<T extends Serializable>(
    RemoteJobFactory<T> remoteJobFactory, List<String> queries, long from, long to, long blockSize)
    implements Serializable {
  private static final String DESERIALIZATION_FILTER = "dev.spn.sim.**;java.lang.**;java.util.*;!*";

  /**
   * Runs a serialized task, and returns the serialized reply. The reply ends before the first block
   * that fails. The sender runs that block itself, so its error can point into the user's own file.
   */
  public static byte[] serve(byte[] task, SimulationContext context) {
    return write(((RemoteTask<?>) read(task)).run(context));
  }

  private List<BlockExecutor.Outcome<T>> run(SimulationContext context) {
    Map<String, Query> byText = new HashMap<>();
    (context.net.measures().isEmpty() ? context.net.defaultMeasures() : context.net.measures())
        .stream()
            .flatMap(measure -> measure.queries().stream())
            .forEach(query -> byText.putIfAbsent(query.toString(), query));
    List<Query> own =
        queries.stream().map(text -> Objects.requireNonNull(byText.get(text), text)).toList();
    BlockExecutor.Job<T> job = remoteJobFactory.create(context, own);
    List<BlockExecutor.Outcome<T>> outcomes = new ArrayList<>();
    for (long start = from; start < to; start += blockSize) {
      try {
        outcomes.add(
            context.executor.runHere(
                job.paths(), job.block(), start, Math.min(to, start + blockSize), () -> false));
      } catch (CancellationException e) {
        throw e;
      } catch (RuntimeException e) {
        break;
      }
    }
    return outcomes;
  }

  byte[] toBytes() {
    return write(this);
  }

  @SuppressWarnings("unchecked") // The blocks of this task's job made them.
  List<BlockExecutor.Outcome<T>> readReply(byte[] reply) {
    return (List<BlockExecutor.Outcome<T>>) read(reply);
  }

  private static byte[] write(Object message) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(message);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static Object read(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      in.setObjectInputFilter(ObjectInputFilter.Config.createFilter(DESERIALIZATION_FILTER));
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("a message from another machine cannot be read", e);
    }
  }
}
