package io.flexpool.stack;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;

/** Files and folders that only their owner may read. */
final class PrivateFiles {
  private PrivateFiles() {}

  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  static Path folder(Path folder) throws IOException {
    return Files.createDirectories(
        folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
  }

  static void write(Path file, String text) throws IOException {
    write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** The file is replaced whole or not at all, even if the disk fills up or the power fails. */
  static void write(Path file, Content content) throws IOException {
    Path draft =
        Files.createTempFile(
            folder(Objects.requireNonNull(file.toAbsolutePath().getParent())),
            "." + file.getFileName(),
            ".part");
    try {
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        out.flush();
        channel.force(true);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** With all that is in it. One that is not there is left so. */
  static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      new TemporaryFolder(folder).close();
    }
  }
}
