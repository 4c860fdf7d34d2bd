package io.flexpool.agent.store;

import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.secret.Secrets;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.logging.Logger;

/** Holds the folder's lock, checks its format, and replaces small files atomically. */
public final class StateFolder implements AutoCloseable {
  public static final int FORMAT = 1;

  static final String DAMAGED = ".damaged";

  private static final Logger LOG = Logger.getLogger(StateFolder.class.getName());
  private static final int MAX_FILE_BYTES = 1 << 20;

  private static final String LOCK = "lock";

  /**
   * Room for a day's writes. A slot may still fit into its file's last block when nothing else
   * does.
   */
  private static final long MIN_FREE_BYTES = 256 << 10;

  private final Path path;
  private final Set<String> damaged = new HashSet<>();
  private FileChannel lock;
  private boolean exclusive;
  private boolean formatStored;

  /**
   * A folder that an agent has used also opens if it cannot be written, so that the heat pump can
   * be restored.
   */
  public StateFolder(Path path) throws IOException {
    this.path = path;
    try {
      Files.createDirectories(path);
      lock = openLock();
      exclusive = true;
    } catch (IOException unwritable) {
      try {
        lock = FileChannel.open(path.resolve(LOCK));
      } catch (IOException unreadable) {
        throw new IOException(
            "state_dir "
                + path
                + " cannot be written by the user "
                + System.getProperty("user.name"),
            unwritable);
      }
    }
    try {
      takeLock();
      requireKnownFormat();
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }

  /** Whether an agent is running on a folder. */
  public static boolean isInUse(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path.resolve(LOCK))) {
      return channel.tryLock(0, Long.MAX_VALUE, true) == null;
    } catch (NoSuchFileException neverRan) {
      return false;
    } catch (OverlappingFileLockException inThisProcess) {
      return true;
    }
  }

  /** A random text that stays with the folder. */
  public String secret() throws IOException {
    Optional<String> stored = read("secret.json", json -> json.text("secret"));
    String secret = stored.orElseGet(Secrets::random);
    try {
      if (stored.isEmpty()) {
        write("secret.json", new JsonBuilder().put("secret", secret));
      }
    } catch (IOException e) {
      LOG.warning(
          "cannot write secret.json, so phones must log in again after a restart: "
              + e.getMessage());
    }
    return secret;
  }

  /** Throws if a write would fail, as far as that shows without one. */
  synchronized void requireWritable() throws IOException {
    if (!Files.isWritable(path)) {
      throw new IOException(path + " is read-only");
    }
    if (path.toFile().getUsableSpace() < MIN_FREE_BYTES) {
      throw new IOException("the disk of " + path + " is full");
    }
    lockForWriting();
    if (!formatStored) {
      storeFormat();
    }
  }

  /** Whether a file was found damaged, now or earlier, and has not been written since. */
  boolean isLost(String name) {
    return damaged.contains(name) || (has(name + DAMAGED) && !has(name));
  }

  boolean has(String name) {
    return Files.exists(path.resolve(name));
  }

  Path path() {
    return path;
  }

  /** Reads a file. One that is damaged is set aside, and counts as absent. */
  <T> Optional<T> read(String name, Function<JsonObject, T> reader) throws IOException {
    Path file = path.resolve(name);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Optional.of(
          reader.apply(JsonSource.parse(in.readNBytes(MAX_FILE_BYTES + 1), MAX_FILE_BYTES)));
    } catch (BadInputException e) {
      LOG.warning(file + " is damaged and was set aside: " + e.getMessage());
      setAside(name);
      return Optional.empty();
    }
  }

  /** After power loss, the file is either the old one or the new one. */
  synchronized void write(String name, JsonBuilder content) throws IOException {
    lockForWriting();
    Path draft = path.resolve(name + ".new");
    Files.write(
        draft,
        content.toBytes(),
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.WRITE,
        StandardOpenOption.SYNC);
    giveToOwner(draft);
    Files.move(draft, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    syncNames(path);
    damaged.remove(name);
  }

  /** The same for a file that only the folder's owner may read. */
  synchronized void writeSecret(String name, JsonBuilder content) throws IOException {
    lockForWriting();
    Path draft = path.resolve(name + ".new");
    Files.deleteIfExists(draft);
    Files.createFile(
        draft, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    write(name, content);
  }

  /** A file's name is on disk only once its folder is. */
  static void syncNames(Path folder) throws IOException {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    lock.close();
  }

  private FileChannel openLock() throws IOException {
    return FileChannel.open(
        path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }

  /**
   * A shared lock needs no right to write, and still keeps out, and is kept out by, an agent that
   * steers.
   */
  private void takeLock() throws IOException {
    if (lock.tryLock(0, Long.MAX_VALUE, !exclusive) == null) {
      throw new IOException("another agent is running on " + path + "; stop it first");
    }
    if (exclusive) {
      giveToOwner(path.resolve(LOCK));
    }
  }

  private void lockForWriting() throws IOException {
    if (exclusive) {
      return;
    }
    FileChannel writable = openLock();
    lock.close();
    lock = writable;
    exclusive = true;
    try {
      takeLock();
    } catch (IOException e) {
      exclusive = false;
      throw e;
    }
  }

  private void setAside(String name) {
    try {
      Files.move(
          path.resolve(name), path.resolve(name + DAMAGED), StandardCopyOption.REPLACE_EXISTING);
    } catch (IOException unwritable) {
      damaged.add(name);
    }
  }

  private void storeFormat() throws IOException {
    write("format.json", new JsonBuilder().put("format", FORMAT));
    formatStored = true;
  }

  /** What root writes during a test or a restore must stay usable for the agent's own user. */
  private void giveToOwner(Path file) throws IOException {
    if (System.getProperty("user.name").equals("root")) {
      Files.setOwner(file, Files.getOwner(path));
    }
  }

  private void requireKnownFormat() throws IOException {
    Optional<Integer> format = read("format.json", json -> json.integer("format"));
    formatStored = format.isPresent();
    if (format.isEmpty()) {
      try {
        storeFormat();
      } catch (IOException e) {
        LOG.warning("cannot write format.json: " + e.getMessage());
      }
    } else if (format.get() != FORMAT) {
      throw new IOException(
          path
              + " has format "
              + format.get()
              + ", from a newer agent; this one reads format "
              + FORMAT);
    }
  }
}
