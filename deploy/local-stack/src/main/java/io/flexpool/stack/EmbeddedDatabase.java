package io.flexpool.stack;

import io.flexpool.input.Checks;
import io.flexpool.secret.Secrets;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;

/** PostgreSQL, unpacked from a Maven artifact and run on loopback. */
public final class EmbeddedDatabase implements AutoCloseable {
  private static final Logger POSTGRES_LOG = Logger.getLogger("io.zonky");
  private static final Logger LOG = Logger.getLogger(EmbeddedDatabase.class.getName());

  private static final String USER = "postgres";

  private final EmbeddedPostgres postgres;
  private final String password;

  /** Starts the database. Unless {@code durable}, it does not wait for the disk. */
  public EmbeddedDatabase(Path folder, int wantedPort, boolean durable) throws IOException {
    POSTGRES_LOG.setLevel(Level.SEVERE);
    stopOrphan(folder);
    password = password(folder.resolveSibling(folder.getFileName() + ".password"));
    String waitForDisk = durable ? "on" : "off";
    try {
      postgres =
          EmbeddedPostgres.builder()
              .setDataDirectory(folder.toAbsolutePath())
              .setCleanDataDirectory(false)
              .setRegisterShutdownHook(false)
              .setPort(Loopback.claim(wantedPort, "the database"))
              .setPGStartupWait(Duration.ofMinutes(1))
              .setConnectConfig("password", password)
              .setLocaleConfig("locale", "C")
              .setServerConfig("listen_addresses", Loopback.HOST)
              .setServerConfig("unix_socket_directories", "")
              .setServerConfig("fsync", waitForDisk)
              .setServerConfig("synchronous_commit", waitForDisk)
              .start();
      requirePassword(folder);
    } catch (IllegalStateException | SQLException e) {
      throw new IOException("the embedded database did not start: " + e.getMessage(), e);
    }
  }

  public int port() {
    return postgres.getPort();
  }

  /** The settings that point the service at this database. */
  public Map<String, String> settings() {
    return Map.of(
        "FLEXPOOL_DB_URL", url(), "FLEXPOOL_DB_USER", USER, "FLEXPOOL_DB_PASSWORD", password);
  }

  public Connection connect() throws SQLException {
    return DriverManager.getConnection(url(), USER, password);
  }

  private String url() {
    return "jdbc:postgresql://" + Loopback.HOST + ":" + port() + "/postgres";
  }

  private static String password(Path file) throws IOException {
    if (!Files.exists(file) || Files.size(file) == 0) {
      Files.createDirectories(file.toAbsolutePath().getParent());
      Files.deleteIfExists(file);
      Files.writeString(
          Files.createFile(
              file,
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))),
          Secrets.random(),
          StandardOpenOption.SYNC);
    }
    return Checks.id(file.toString(), Files.readString(file).strip());
  }

  /** A new database trusts every local user, who could then read and forge everything. */
  private void requirePassword(Path folder) throws IOException, SQLException {
    try (Connection connection = connect();
        Statement sql = connection.createStatement()) {
      sql.execute("alter user " + USER + " password '" + password + "'");
      Files.writeString(folder.resolve("pg_hba.conf"), "host all all 127.0.0.1/32 scram-sha-256\n");
      sql.execute("select pg_reload_conf()");
    }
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
