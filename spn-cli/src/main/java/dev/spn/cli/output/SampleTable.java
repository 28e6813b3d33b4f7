package dev.spn.cli.output;

import dev.spn.api.service.SampleListener;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The CSV of {@code --samples}: a row for each replication, numbered from 1. */
public final class SampleTable implements SampleListener {
  private final Writer text;
  private long rows;

  /** Writes to a stream, which it leaves open. */
  public SampleTable(OutputStream out) {
    text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
  }

  @Override
  public void columns(List<String> names) {
    write(Stream.<Object>concat(Stream.of("replication"), names.stream()));
  }

  @Override
  public void row(double[] values) {
    write(
        Stream.<Object>concat(
            Stream.of(++rows),
            Arrays.stream(values).mapToObj(value -> Double.isNaN(value) ? "" : (Object) value)));
  }

  private void write(Stream<Object> cells) {
    try {
      text.write(Csv.row(cells.toList()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes out what is buffered. */
  public void flush() throws IOException {
    text.flush();
  }
}
