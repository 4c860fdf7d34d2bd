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
import java.util.Optional;
import java.util.function.Function;
import java.util.logging.Logger;

/** Holds the folder's lock, checks its format, and replaces small files atomically. */
public final class StateFolder implements AutoCloseable {
  public static final int FORMAT = 1;

  static final String DAMAGED = ".damaged";

  private static final Logger LOG = Logger.getLogger(StateFolder.class.getName());
  private static final int MAX_FILE_BYTES = 1 << 20;

  private final Path path;
  private final FileChannel lock;

  public StateFolder(Path path) throws IOException {
    this.path = path;
    try {
      Files.createDirectories(path);
      lock =
          FileChannel.open(
              path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw new IOException(
          "state_dir " + path + " cannot be written by the user " + System.getProperty("user.name"),
          e);
    }
    try {
      if (lock.tryLock() == null) {
        throw new IOException("another agent is running on " + path);
      }
      giveToOwner(path.resolve("lock"));
      requireKnownFormat();
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }

  /** Whether an agent is running on a folder. */
  public static boolean isInUse(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path.resolve("lock"), StandardOpenOption.WRITE)) {
      return channel.tryLock() == null;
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
    if (stored.isEmpty()) {
      write("secret.json", new JsonBuilder().put("secret", secret));
    }
    return secret;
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
      Files.move(file, path.resolve(name + DAMAGED), StandardCopyOption.REPLACE_EXISTING);
      return Optional.empty();
    }
  }

  /** After power loss, the file is either the old one or the new one. */
  void write(String name, JsonBuilder content) throws IOException {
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
  }

  /** A file's name is on disk only once its folder is. */
  static void syncNames(Path folder) throws IOException {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  /** What root writes during a test or a restore must stay usable for the agent's own user. */
  private void giveToOwner(Path file) throws IOException {
    if (System.getProperty("user.name").equals("root")) {
      Files.setOwner(file, Files.getOwner(path));
    }
  }

  private void requireKnownFormat() throws IOException {
    Optional<Integer> format = read("format.json", json -> json.integer("format"));
    if (format.isEmpty()) {
      write("format.json", new JsonBuilder().put("format", FORMAT));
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
