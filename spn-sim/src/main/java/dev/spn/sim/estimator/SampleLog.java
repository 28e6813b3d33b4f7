package dev.spn.sim.estimator;

import dev.spn.api.service.SampleListener;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * One estimator's rows of {@code --samples}. They wait in a temporary file, so memory does not
 * grow.
 */
public final class SampleLog implements AutoCloseable {
  private final List<String> columns;
  private final FileChannel file;
  private long rows;

  SampleLog(List<String> columns) {
    this.columns = columns;
    try {
      file =
          FileChannel.open(
              Files.createTempFile("spn-samples", ".bin"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Appends rows that each have a value for every column. */
  public void append(List<double[]> more) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * columns.size() * more.size());
    more.forEach(row -> Arrays.stream(row).forEach(bytes::putDouble));
    try {
      for (bytes.flip(); bytes.hasRemaining(); ) {
        file.write(bytes);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    rows += more.size();
  }

  /** Hands the logs to a listener, side by side. */
  static void replay(List<SampleLog> logs, SampleListener listener) {
    List<String> names = logs.stream().flatMap(log -> log.columns.stream()).toList();
    listener.columns(names);
    double[] values = new double[names.size()];
    try {
      List<DataInputStream> readers = new ArrayList<>();
      for (SampleLog log : logs) {
        readers.add(
            new DataInputStream(
                new BufferedInputStream(Channels.newInputStream(log.file.position(0)))));
      }
      for (long row = 0, most = logs.stream().mapToLong(log -> log.rows).max().orElse(0);
          row < most;
          row++) {
        int column = 0;
        for (int i = 0; i < logs.size(); i++) {
          for (int end = column + logs.get(i).columns.size(); column < end; column++) {
            values[column] = row < logs.get(i).rows ? readers.get(i).readDouble() : Double.NaN;
          }
        }
        listener.row(values);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static RuntimeException failure(IOException cause) {
    return cause instanceof ClosedByInterruptException
        ? new CancellationException("the run was interrupted")
        : new ModelException(
            Location.NONE,
            "the samples cannot be kept in a temporary file: " + cause.getMessage(),
            "make room in " + System.getProperty("java.io.tmpdir"));
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
