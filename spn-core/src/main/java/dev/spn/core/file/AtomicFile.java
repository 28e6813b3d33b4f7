package dev.spn.core.file;

import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes beside the target and then renames, so a reader sees the old file or the whole new one.
 */
public final class AtomicFile {
  /** Writes what the file is to hold, and leaves the stream open. */
  @FunctionalInterface
  public interface Content {
    /** Writes it all. */
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  /** Fails now if the file plainly cannot be written, rather than after long work. */
  public static void requireWritable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw unwritable(file, "it is a folder");
    }
    if (!Files.isDirectory(folder)) {
      throw unwritable(file, "its folder does not exist");
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw unwritable(file, "no permission");
    }
  }

  /** Writes the file, or throws a {@link ModelException} and leaves it as it was. */
  public static void write(Path file, Content content) {
    requireWritable(file);
    try {
      if (!Files.exists(file)) {
        replace(file.toAbsolutePath(), content);
      } else if (Files.isRegularFile(file)) {
        replace(file.toRealPath(), content);
      } else {
        // A pipe or a device must be written to, not renamed over.
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
          content.writeTo(out);
        }
      }
    } catch (AccessDeniedException e) {
      throw unwritable(file, "no permission");
    } catch (IOException e) {
      throw unwritable(file, String.valueOf(e.getMessage()));
    }
  }

  private static void replace(Path file, Content content) throws IOException {
    Path draft =
        file.resolveSibling(
            ".spn-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    // Ctrl-C runs no finally block, so the draft is also deleted on exit.
    draft.toFile().deleteOnExit();
    try {
      try (FileChannel channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        PosixFileAttributeView old = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        if (old != null && Files.exists(file)) {
          Files.setPosixFilePermissions(draft, old.readAttributes().permissions());
        }
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        out.flush();
        channel.force(false);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static ModelException unwritable(Path file, String why) {
    return new ModelException(Location.NONE, file + ": cannot be written: " + why, "");
  }
}
