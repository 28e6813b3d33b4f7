package dev.spn.bench;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/** Keeps what it passes on. */
final class Transcript extends ByteArrayOutputStream {
  private final PrintStream screen;

  Transcript(PrintStream screen) {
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
