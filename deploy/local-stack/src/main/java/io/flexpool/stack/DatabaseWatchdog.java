package io.flexpool.stack;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.logging.Logger;

/**
 * Starts the embedded database again when it has ended or hangs. The broker and the service go on
 * meanwhile.
 */
final class DatabaseWatchdog {
  private static final Logger LOG = Logger.getLogger(DatabaseWatchdog.class.getName());

  /** One that recovers from a crash does answer, if only to say so. */
  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(1);

  private static final Duration BETWEEN_STARTS = Duration.ofSeconds(5);
  private static final Duration BETWEEN_PROBES = Duration.ofSeconds(10);

  private final EmbeddedDatabase database;
  private final Postmaster postmaster;
  private final List<String> command;
  private long answeredAt = System.nanoTime();
  private long startedAt = System.nanoTime() - BETWEEN_STARTS.toNanos();

  /** The database must be running. */
  DatabaseWatchdog(EmbeddedDatabase database, Path folder) throws IOException {
    this.database = database;
    this.postmaster = new Postmaster(folder);
    this.command = postmaster.command();
  }

  /** Call it every second or so. It throws where only a new start of everything can help. */
  void check() throws IOException {
    if (postmaster.process().isEmpty()) {
      if (hasPassed(startedAt, BETWEEN_STARTS)) {
        start();
      }
    } else if (hasPassed(answeredAt, BETWEEN_PROBES)) {
      if (answers()) {
        answeredAt = System.nanoTime();
      } else if (hasPassed(answeredAt, LONGEST_SILENCE)) {
        LOG.severe("the embedded database does not answer, and is being ended");
        postmaster.kill();
      }
    }
  }

  private void start() throws IOException {
    LOG.warning("the embedded database has ended, and is being started again");
    if (!command.stream()
        .filter(word -> word.endsWith("/postgres"))
        .limit(1)
        .map(Path::of)
        .allMatch(Files::isExecutable)) {
      throw new IOException(
          "the embedded database's program is gone from the folder for temporary files");
    }
    postmaster.clearStaleLock();
    new ProcessBuilder(command)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
    startedAt = System.nanoTime();
    answeredAt = startedAt;
  }

  private boolean answers() {
    try (Connection connection = database.connect()) {
      return connection.isValid(5);
    } catch (SQLException e) {
      // Class 08 is for connections that fail. Any other state comes from the server.
      return !String.valueOf(e.getSQLState()).startsWith("08");
    }
  }

  private static boolean hasPassed(long sinceNanos, Duration time) {
    return System.nanoTime() - sinceNanos >= time.toNanos();
  }
}
