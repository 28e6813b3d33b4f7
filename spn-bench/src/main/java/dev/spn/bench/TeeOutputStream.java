package dev.spn.bench;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/**
 * Copies what is written to the screen, and keeps it, so that it can be saved to a file once it is
 * complete.
 */
final class TeeOutputStream extends ByteArrayOutputStream {
  private final PrintStream screen;

  TeeOutputStream(PrintStream screen) {
    this.screen = screen;
  }

  @Override
  public synchronized void write(int value) {
    super.write(value);
    screen.write(value);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    super.write(bytes, offset, length);
    screen.write(bytes, offset, length);
  }

  @Override
  public void flush() {
    screen.flush();
  }
}
