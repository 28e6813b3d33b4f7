package dev.spn.core;

import dev.spn.api.service.Cancellation;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Checks for cancellation at each write, so that any exporter stops within a long file. */
final class CancellableOutput extends FilterOutputStream {
  private final Cancellation cancellation;

  CancellableOutput(OutputStream out, Cancellation cancellation) {
    super(out);
    this.cancellation = cancellation;
  }

  @Override
  public void write(int oneByte) throws IOException {
    cancellation.check();
    out.write(oneByte);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    cancellation.check();
    out.write(bytes, offset, length);
  }
}
