package io.flexpool.stack;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Objects;
import java.util.Set;

/** Files and folders that only their owner may read. */
final class PrivateFiles {
  private static final Set<PosixFilePermission> OWNER_ONLY =
      Set.copyOf(PosixFilePermissions.fromString("rwx------"));

  private PrivateFiles() {}

  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  static Path folder(Path folder) throws IOException {
    return Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
  }

  /**
   * This user's own folder in one that all users share, such as /tmp. It is the same at each call.
   * One that somebody else could have filled is refused.
   */
  static Path ownFolderIn(Path shared, String name) throws IOException {
    UserPrincipal user = currentUser(shared);
    Path own = shared.resolve(name + "-" + user.getName());
    PosixFileAttributes found =
        Files.readAttributes(folder(own), PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    if (!found.owner().equals(user) || !found.permissions().equals(OWNER_ONLY)) {
      throw new IOException(
          own
              + " is not this user's private folder; remove it, or name another temporary folder"
              + " with FLEXPOOL_JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
    }
    return own;
  }

  /** A container's user may have no name, but a new file always has an owner. */
  private static UserPrincipal currentUser(Path writable) throws IOException {
    Path probe = Files.createTempFile(writable, null, null);
    try {
      return Files.getOwner(probe);
    } finally {
      Files.delete(probe);
    }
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
