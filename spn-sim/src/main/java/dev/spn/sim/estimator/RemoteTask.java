package dev.spn.sim.estimator;

import dev.spn.api.net.Query;
import dev.spn.sim.measure.EstimationProblem;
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
 * Consecutive blocks, to be played on another machine. They are the blocks that would be played
 * here, and are merged in the same order, so the digits are the same.
 *
 * @param recipe how to play a block
 * @param queries the campaign's queries, as text
 * @param from the first replication
 * @param to one past the last
 * @param size the replications of a block
 * @param <T> what a block gives
 */
public record RemoteTask<T extends Serializable>(
    RemoteJobFactory<T> recipe, List<String> queries, long from, long to, long size)
    implements Serializable {
  private static final String READABLE = "dev.spn.sim.**;java.lang.**;java.util.*;!*";

  /** What a block gave, and what it took. */
  record Played<T>(T result, long firings, long draws) implements Serializable {}

  /**
   * Plays a consignment. The reply ends before the first block that fails; the sender plays that
   * one itself, and so meets the failure with the user's own file at hand.
   */
  public static byte[] serve(byte[] task, SimulationContext lab) {
    return write(((RemoteTask<?>) read(task)).play(lab));
  }

  private List<Played<T>> play(SimulationContext lab) {
    Map<String, Query> byText = new HashMap<>();
    (lab.net.measures().isEmpty() ? lab.net.defaultMeasures() : lab.net.measures())
        .stream()
            .flatMap(measure -> measure.queries().stream())
            .forEach(query -> byText.putIfAbsent(query.toString(), query));
    List<Query> own =
        queries.stream().map(text -> Objects.requireNonNull(byText.get(text), text)).toList();
    SimulationContext.Stage<T> stage = recipe.prepare(lab, EstimationProblem.ofAll(own));
    List<Played<T>> played = new ArrayList<>();
    for (long start = from; start < to; start += size) {
      try {
        played.add(
            lab.playHere(
                stage.engine(), stage.block(), start, Math.min(to, start + size), () -> false));
      } catch (CancellationException e) {
        throw e;
      } catch (RuntimeException e) {
        break;
      }
    }
    return played;
  }

  byte[] toBytes() {
    return write(this);
  }

  @SuppressWarnings("unchecked") // The recipe's blocks gave them.
  List<Played<T>> open(byte[] reply) {
    return (List<Played<T>>) read(reply);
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
      in.setObjectInputFilter(ObjectInputFilter.Config.createFilter(READABLE));
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("a message from another machine cannot be read", e);
    }
  }
}
