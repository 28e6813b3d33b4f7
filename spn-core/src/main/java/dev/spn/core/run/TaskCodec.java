package dev.spn.core.run;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Net;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.PartialOutcome;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.StateCounts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The binary format of the tasks and replies that pass between machines. Both ends run the same
 * version, so it need not be stable.
 */
public final class TaskCodec {
  private TaskCodec() {}

  /** Writes a message, or a part of one. */
  @FunctionalInterface
  interface Encoder {
    void to(DataOutputStream out) throws IOException;
  }

  /** Reads a message, or a part of one. */
  @FunctionalInterface
  public interface Decoder<T> {
    T from(DataInputStream in) throws IOException;
  }

  static byte[] write(Encoder message) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      message.to(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Decodes a message. */
  public static <T> T read(byte[] bytes, Decoder<T> message) {
    try {
      return message.from(new DataInputStream(new ByteArrayInputStream(bytes)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void putBytes(DataOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static byte[] bytes(DataInputStream in) throws IOException {
    return in.readNBytes(in.readInt());
  }

  static void putText(DataOutputStream out, String text) throws IOException {
    putBytes(out, text.getBytes(StandardCharsets.UTF_8));
  }

  static String text(DataInputStream in) throws IOException {
    return new String(bytes(in), StandardCharsets.UTF_8);
  }

  static void putTexts(DataOutputStream out, List<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      putText(out, text);
    }
  }

  static <T> List<T> list(DataInputStream in, Decoder<T> item) throws IOException {
    List<T> items = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      items.add(item.from(in));
    }
    return Collections.unmodifiableList(items);
  }

  private static <T> Map<String, T> map(DataInputStream in, Decoder<T> value) throws IOException {
    Map<String, T> map = new LinkedHashMap<>();
    for (String key : list(in, TaskCodec::text)) {
      map.put(key, value.from(in));
    }
    return Collections.unmodifiableMap(map);
  }

  /**
   * Writes the options that can change a result. Counts and times are never negative, so -1 stands
   * for an absent one.
   */
  static void putOptions(DataOutputStream out, Options options) throws IOException {
    putText(out, options.solver().orElse("auto"));
    out.writeDouble(options.tolerance());
    out.writeBoolean(options.certify());
    out.writeDouble(options.precision());
    out.writeDouble(options.confidence());
    out.writeLong(options.seed());
    out.writeLong(options.replications().orElse(-1));
    out.writeLong(options.maxStates().orElse(-1));
    out.writeDouble(options.until().orElse(-1));
    out.writeDouble(options.warmup().orElse(-1));
    putText(out, options.maxTime().map(Duration::toString).orElse(""));
    putTexts(out, List.copyOf(options.pluginOptions().keySet()));
    for (String value : options.pluginOptions().values()) {
      putText(out, value);
    }
  }

  static Options options(DataInputStream in) throws IOException {
    Options.Builder options =
        Options.builder()
            .threads(1)
            .solver(text(in))
            .tolerance(in.readDouble())
            .certify(in.readBoolean())
            .precision(in.readDouble())
            .confidence(in.readDouble())
            .seed(in.readLong());
    count(in).ifPresent(options::replications);
    count(in).ifPresent(options::maxStates);
    DoubleStream.of(in.readDouble()).filter(time -> time >= 0).forEach(options::until);
    DoubleStream.of(in.readDouble()).filter(time -> time >= 0).forEach(options::warmup);
    Optional.of(text(in))
        .filter(limit -> !limit.isEmpty())
        .map(Duration::parse)
        .ifPresent(options::maxTime);
    map(in, TaskCodec::text).forEach(options::pluginOption);
    return options.build();
  }

  private static OptionalLong count(DataInputStream in) throws IOException {
    long count = in.readLong();
    return count < 0 ? OptionalLong.empty() : OptionalLong.of(count);
  }

  /** Writes results without the net, which the other end has, and without state probabilities. */
  static void putResults(DataOutputStream out, Results results) throws IOException {
    putTexts(out, List.copyOf(results.answers().keySet()));
    for (Answer answer : results.answers().values()) {
      putAnswer(out, answer);
    }
    putTexts(out, List.copyOf(results.solvers().keySet()));
    for (String solver : results.solvers().values()) {
      putText(out, solver);
    }
    out.writeBoolean(results.states().isPresent());
    if (results.states().isPresent()) {
      StateCounts counts = results.states().get();
      out.writeLong(counts.tangible());
      out.writeLong(counts.vanishing().orElse(-1));
      out.writeLong(counts.edges());
      out.writeLong(counts.deadlocks());
    }
    out.writeLong(results.firings().orElse(-1));
    putTexts(out, results.warnings());
    putTexts(out, List.copyOf(results.seconds().keySet()));
    for (double seconds : results.seconds().values()) {
      out.writeDouble(seconds);
    }
  }

  /**
   * Reads the results for a net. The given warnings, known at this end, come before the worker's.
   */
  public static Results results(DataInputStream in, Net net, List<String> warnings)
      throws IOException {
    return new NetResults(
        net,
        map(in, TaskCodec::answer),
        map(in, TaskCodec::text),
        in.readBoolean()
            ? Optional.of(new StateCounts(in.readLong(), count(in), in.readLong(), in.readLong()))
            : Optional.empty(),
        count(in),
        Optional.empty(),
        Stream.concat(warnings.stream(), list(in, TaskCodec::text).stream()).distinct().toList(),
        map(in, DataInputStream::readDouble));
  }

  static void putFailure(DataOutputStream out, AnalysisException failure) throws IOException {
    out.writeUTF(failure.reason().name());
    putText(out, failure.problem());
    putText(
        out, String.valueOf(failure.getMessage()).substring(failure.problem().length()).strip());
    PartialOutcome outcome = PartialOutcome.of(failure);
    putTexts(out, outcome.warnings());
    out.writeBoolean(outcome.results().isPresent());
    if (outcome.results().isPresent()) {
      putResults(out, outcome.results().get());
    }
  }

  /** Reads a failure with its partial results. The given warnings come before the worker's. */
  public static AnalysisException failure(DataInputStream in, Net net, List<String> warnings)
      throws IOException {
    AnalysisException failure =
        new AnalysisException(AnalysisException.Reason.valueOf(in.readUTF()), text(in), text(in));
    PartialOutcome.attach(
        failure,
        Stream.concat(warnings.stream(), list(in, TaskCodec::text).stream()).distinct().toList(),
        in.readBoolean() ? results(in, net, warnings) : null);
    return failure;
  }

  private static void putAnswer(DataOutputStream out, Answer answer) throws IOException {
    List<Double> times = answer instanceof Answer.Curve curve ? curve.times() : List.of();
    out.writeInt(times.size());
    for (double time : times) {
      out.writeDouble(time);
    }
    out.writeInt(answer.estimates().size());
    for (Estimate estimate : answer.estimates()) {
      out.writeDouble(estimate.value());
      out.writeDouble(estimate.lower());
      out.writeDouble(estimate.upper());
      out.writeUTF(estimate.accuracy().name());
    }
  }

  private static Answer answer(DataInputStream in) throws IOException {
    List<Double> times = list(in, DataInputStream::readDouble);
    List<Estimate> estimates = list(in, TaskCodec::estimate);
    return times.isEmpty()
        ? new Answer.Single(estimates.get(0))
        : new Answer.Curve(times, estimates);
  }

  private static Estimate estimate(DataInputStream in) throws IOException {
    return new Estimate(
        in.readDouble(), in.readDouble(), in.readDouble(), Accuracy.valueOf(in.readUTF()));
  }
}
