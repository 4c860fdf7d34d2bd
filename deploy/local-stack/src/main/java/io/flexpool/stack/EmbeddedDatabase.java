package io.flexpool.stack;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;

/** PostgreSQL, unpacked from a Maven artifact and run on loopback. */
public final class EmbeddedDatabase implements AutoCloseable {
  private static final Logger POSTGRES_LOG = Logger.getLogger("io.zonky");
  private static final Logger LOG = Logger.getLogger(EmbeddedDatabase.class.getName());

  private final EmbeddedPostgres postgres;

  /** Starts the database. Unless {@code durable}, it does not wait for the disk. */
  public EmbeddedDatabase(Path folder, int wantedPort, boolean durable) throws IOException {
    POSTGRES_LOG.setLevel(Level.SEVERE);
    stopOrphan(folder);
    String waitForDisk = durable ? "on" : "off";
    try {
      postgres =
          EmbeddedPostgres.builder()
              .setDataDirectory(folder.toAbsolutePath())
              .setCleanDataDirectory(false)
              .setRegisterShutdownHook(false)
              .setPort(Loopback.claim(wantedPort, "the database"))
              .setPGStartupWait(Duration.ofMinutes(1))
              .setLocaleConfig("locale", "C")
              .setServerConfig("listen_addresses", Loopback.HOST)
              .setServerConfig("unix_socket_directories", "")
              .setServerConfig("fsync", waitForDisk)
              .setServerConfig("synchronous_commit", waitForDisk)
              .start();
    } catch (IllegalStateException e) {
      throw new IOException("the embedded database did not start: " + e.getMessage(), e);
    }
  }

  public int port() {
    return postgres.getPort();
  }

  /** The settings that point the service at this database. */
  public Map<String, String> settings() {
    return Map.of(
        "FLEXPOOL_DB_URL",
        "jdbc:postgresql://" + Loopback.HOST + ":" + port() + "/postgres",
        "FLEXPOOL_DB_USER",
        "postgres");
  }

  @Override
  public void close() {
    try {
      postgres.close();
    } catch (IOException e) {
      LOG.log(Level.WARNING, "the embedded database did not stop in good order", e);
    }
  }

  /** PostgreSQL outlives a parent that was killed outright, and would then block its folder. */
  private static void stopOrphan(Path folder) throws IOException {
    Path pidFile = folder.resolve("postmaster.pid");
    if (!Files.exists(pidFile)) {
      return;
    }
    String home = folder.toAbsolutePath().toString();
    Files.readAllLines(pidFile).stream()
        .limit(1)
        .filter(line -> line.matches("\\d{1,9}"))
        .flatMap(line -> ProcessHandle.of(Long.parseLong(line)).stream())
        .filter(process -> process.info().commandLine().orElse("").contains("postgres -D " + home))
        .forEach(
            process -> {
              process.destroy();
              process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join();
            });
  }
}
