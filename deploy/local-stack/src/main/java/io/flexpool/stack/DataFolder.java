package io.flexpool.stack;

import io.flexpool.input.Checks;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The folder in which {@code flexpool serve} keeps what it stores. */
record DataFolder(Path path) {
  /** What a backup holds, and a restore replaces. */
  static final List<String> PARTS = List.of("postgres", "postgres.password", "tls");

  DataFolder {
    Checks.require(
        Files.isDirectory(path) || !Files.exists(path), "--data-dir " + path + " is not a folder");
  }

  /** The one that is named, or else a checkout's, or else the package's. */
  static DataFolder find(@Nullable Path named) {
    Path local = Path.of(".flexpool");
    Path installed = Path.of("/var/lib/flexpool");
    return new DataFolder(
        named != null
            ? named
            : Files.exists(local) || !Files.exists(installed) ? local : installed);
  }

  Path database() {
    return path.resolve("postgres");
  }

  Path tls() {
    return path.resolve("tls");
  }

  /** Holds the parts of a backup that has been checked, until they are put in place. */
  Path restored() {
    return path.resolve("restored");
  }

  /** Empty while another process has the folder. */
  Optional<FileChannel> tryLock() throws IOException {
    FileChannel lock =
        FileChannel.open(
            PrivateFiles.folder(path).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      lock.close();
      return Optional.empty();
    }
    return Optional.of(lock);
  }

  /** Another user's files, even root's, would lock the service out of its own data. */
  void requireOwn() throws IOException {
    if (Files.exists(path)) {
      String owner = Files.getOwner(path).getName();
      Checks.require(
          owner.equals(System.getProperty("user.name")),
          path.toAbsolutePath()
              + " belongs to the user "
              + owner
              + "; name another --data-dir, or run this with \"sudo -u "
              + owner
              + "\" if you mean that one");
    }
  }

  boolean hasRestoreWaiting() {
    return Files.isDirectory(restored());
  }

  /**
   * Puts a waiting restore in place, and keeps what it replaces. The caller has the lock. After a
   * crash half way, it goes on with the parts that are left.
   */
  void applyRestore(Instant now) throws IOException {
    if (!hasRestoreWaiting()) {
      return;
    }
    new Postmaster(database()).stopOrphan();
    Path replaced = path.resolve("before-restore-" + Backup.stamp(now));
    for (String part : PARTS) {
      if (Files.exists(restored().resolve(part))) {
        if (Files.exists(path.resolve(part))) {
          Files.move(path.resolve(part), PrivateFiles.folder(replaced).resolve(part));
        }
        Files.move(restored().resolve(part), path.resolve(part));
      }
    }
    PrivateFiles.delete(restored());
  }
}
