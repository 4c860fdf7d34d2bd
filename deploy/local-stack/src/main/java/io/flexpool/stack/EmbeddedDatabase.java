package io.flexpool.stack;

import io.flexpool.input.Checks;
import io.flexpool.secret.Secrets;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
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
    new Postmaster(folder).stopOrphan();
    password = password(folder);
    String waitForDisk = durable ? "on" : "off";
    try {
      postgres =
          EmbeddedPostgres.builder()
              .setOverrideWorkingDirectory(programsFolder().toFile())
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

  /**
   * The library lets everybody write to the folder that it is given, so that lies in a private one.
   */
  private static Path programsFolder() throws IOException {
    return PrivateFiles.ownFolderIn(Path.of(System.getProperty("java.io.tmpdir")), "embedded-pg")
        .resolve("programs");
  }

  public int port() {
    return postgres.getPort();
  }

  /** The settings that point the service at this database. */
  public Map<String, String> settings() {
    return Map.of(
        "FLEXPOOL_DB_URL", url(port()), "FLEXPOOL_DB_USER", USER, "FLEXPOOL_DB_PASSWORD", password);
  }

  public Connection connect() throws SQLException {
    return connect(port(), password);
  }

  /** To the one that another process runs in a folder, if there is one. */
  static Optional<Connection> connectToRunning(Path folder) throws IOException, SQLException {
    Optional<Integer> port = new Postmaster(folder).port();
    return port.isPresent() ? Optional.of(connect(port.get(), password(folder))) : Optional.empty();
  }

  private static Connection connect(int port, String password) throws SQLException {
    return DriverManager.getConnection(url(port) + "?loginTimeout=10", USER, password);
  }

  private static String url(int port) {
    return "jdbc:postgresql://" + Loopback.HOST + ":" + port + "/postgres";
  }

  private static String password(Path folder) throws IOException {
    Path file = folder.resolveSibling(folder.getFileName() + ".password");
    if (!Files.exists(file) || Files.size(file) == 0) {
      PrivateFiles.write(file, Secrets.random());
    }
    return Checks.id(file.toString(), Files.readString(file).strip());
  }

  /** A new database trusts every local user, who could then read and forge everything. */
  private void requirePassword(Path folder) throws IOException, SQLException {
    try (Connection connection = connect();
        Statement sql = connection.createStatement()) {
      sql.execute("alter user " + USER + " password '" + password + "'");
      PrivateFiles.write(
          folder.resolve("pg_hba.conf"), "host all all 127.0.0.1/32 scram-sha-256\n");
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
}
