package dev.spn.api.source;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A model's bytes, from a file or from memory. Nothing is read until it is asked for. */
public final class Source {
  private static final int HEAD_BYTES = 1 << 16;
  private static final int MAX_TEXT_BYTES = 1 << 28;

  /** A lower bound on the bytes of heap that each byte of a text format takes once it is parsed. */
  private static final int HEAP_PER_TEXT_BYTE = 24;

  /** The same for XML, most of which is markup. */
  private static final int HEAP_PER_XML_BYTE = 7;

  private final String name;
  private final @Nullable Path file;
  private final byte[] content;
  private volatile @Nullable List<String> lines;

  private Source(String name, @Nullable Path file, byte[] content) {
    this.name = name;
    this.file = file;
    this.content = content;
  }

  /** The file at this path. A pipe can be read only once, so it is copied into memory. */
  public static Source of(Path file) {
    Source source = new Source(file.toString(), file, new byte[0]);
    boolean pipe = Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
    return pipe ? new Source(source.name, null, source.allBytes(HEAP_PER_XML_BYTE)) : source;
  }

  /** Text in memory, under the name that messages give it. */
  public static Source of(String name, String text) {
    return new Source(name, null, text.getBytes(StandardCharsets.UTF_8));
  }

  /** The name that messages use. */
  public String name() {
    return name;
  }

  /** The name without its folder and its extension, as a model's name by default. */
  public String stem() {
    String last = name.substring(name.lastIndexOf(File.separatorChar) + 1);
    return last.lastIndexOf('.') > 0 ? last.substring(0, last.lastIndexOf('.')) : last;
  }

  /** The file, unless the source is in memory. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /**
   * A new stream over the bytes, for the caller to close.
   *
   * @throws ModelException if the file cannot be opened
   */
  public InputStream open() {
    if (file == null) {
      return new ByteArrayInputStream(content);
    }
    if (Files.isDirectory(file)) {
      throw unreadable("this is a folder, not a model file");
    }
    try {
      return Files.newInputStream(file);
    } catch (NoSuchFileException e) {
      throw unreadable("no such file");
    } catch (AccessDeniedException e) {
      throw unreadable("no permission to read this file");
    } catch (IOException e) {
      throw unreadable("cannot be read: " + e.getMessage());
    }
  }

  /** The start of the text, enough to tell the format by. */
  public String head() {
    return TextDecoding.decode(bytes(HEAD_BYTES));
  }

  /**
   * The whole text. It may be UTF-8, UTF-16 or UTF-32; any other bytes are taken as Windows-1252.
   */
  public String text() {
    return TextDecoding.decode(allBytes(HEAP_PER_TEXT_BYTE));
  }

  /** The whole text of an XML document, whose declaration may name its encoding. */
  String markup() {
    return TextDecoding.decode(allBytes(HEAP_PER_XML_BYTE));
  }

  /** The line with this number, counted from 1, if it can still be read. */
  Optional<String> line(int number) {
    List<String> all = lines;
    if (all == null) {
      try {
        all = markup().lines().toList();
      } catch (ModelException e) {
        all = List.of();
      }
      lines = all;
    }
    return number >= 1 && number <= all.size()
        ? Optional.of(all.get(number - 1))
        : Optional.empty();
  }

  private byte[] allBytes(int heapPerByte) {
    long size = file == null ? content.length : file.toFile().length();
    int most = (int) Math.min(MAX_TEXT_BYTES, Runtime.getRuntime().maxMemory() / heapPerByte);
    byte[] bytes = size > most ? content : bytes(most + 1);
    size = Math.max(size, bytes.length);
    if (size > MAX_TEXT_BYTES) {
      throw unreadable("the file is larger than the limit of 256 MiB");
    }
    if (size > most) {
      throw new ModelException(
          Location.of(this),
          "the file is too large to read with "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MiB of memory",
          "allow more, as in SPN_JAVA_OPTS=-Xmx" + (1 + ((2 * size * heapPerByte) >> 30)) + "g");
    }
    return bytes;
  }

  private byte[] bytes(int most) {
    try (InputStream in = open()) {
      return in.readNBytes(most);
    } catch (IOException e) {
      throw unreadable("cannot be read: " + e.getMessage());
    }
  }

  private ModelException unreadable(String why) {
    return new ModelException(Location.of(this), why, "");
  }

  @Override
  public String toString() {
    return name;
  }
}
