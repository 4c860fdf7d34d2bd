package io.flexpool.stack;

import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.Checks;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code flexpool restore}. */
@Command(
    name = "flexpool restore",
    sortOptions = false,
    description =
        "Put a backup in the place of the data of 'flexpool serve'. If that is running, it starts"
            + " again on the backup.")
final class RestoreCommand implements Callable<Integer> {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "What 'flexpool backup' wrote.")
  Path file;

  @Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description =
          "That of 'flexpool serve' (default: .flexpool, or else the package's /var/lib/flexpool).")
  @Nullable Path dataDir;

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new RestoreCommand(), args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Instant takenAt = Backup.takenAt(file);
    DataFolder data = DataFolder.find(dataDir);
    data.requireOwn();
    boolean replaces = Files.exists(data.database());
    List<String> stopped = stoppedPools(data);
    stage(data, takenAt, stopped);
    boolean running = apply(data);

    PrintWriter out = spec.commandLine().getOut();
    out.println("Restored the backup of " + takenAt + " into " + data.path() + ".");
    if (replaces) {
      out.println(
          "What was there is kept in a folder before-restore-… inside it. Delete that once all is"
              + " well.");
    }
    stopped.forEach(pool -> out.println("The pool " + pool + " stays stopped."));
    out.println(
        "Do again what was done since then: changes to requests, enrolments and revocations.");
    if (!running) {
      out.println("An emergency stop that was pressed since then must be pressed again.");
    }
    out.println(running ? "The service is starting again." : "Now start 'flexpool serve'.");
    return Commands.DONE;
  }

  /** Nothing is replaced until the backup's database has been seen to start. */
  private void stage(DataFolder data, Instant takenAt, List<String> stoppedPools)
      throws IOException {
    try (Resources resources = new Resources()) {
      Path draft =
          resources
              .add(
                  () ->
                      new TemporaryFolder(
                          Files.createTempDirectory(
                              PrivateFiles.folder(data.path()), ".restoring")))
              .path();
      DataFolder unpacked = new DataFolder(PrivateFiles.folder(draft.resolve("parts")));
      Backup.unpack(file, unpacked.path());
      try (Resources trial = new Resources();
          Connection database =
              trial.add(() -> new EmbeddedDatabase(unpacked.database(), 0, true)).connect()) {
        AuditTrail.add(database, "restore", "the backup of " + takenAt);
        keepStopped(database, stoppedPools);
      } catch (SQLException e) {
        throw new IOException("the database in " + file + " cannot be used: " + e.getMessage(), e);
      }
      Checks.require(
          !data.hasRestoreWaiting(),
          "another restore is under way; 'flexpool serve' completes it when it starts");
      Files.move(unpacked.path(), data.restored());
    }
  }

  /** As far as a running database can say. A restore must not end an emergency stop. */
  private static List<String> stoppedPools(DataFolder data) throws IOException {
    List<String> pools = new ArrayList<>();
    try (Connection database =
            EmbeddedDatabase.connectToRunning(data.database()).orElseThrow(SQLException::new);
        Statement sql = database.createStatement();
        ResultSet row = sql.executeQuery("select id from pool where stopped order by id")) {
      while (row.next()) {
        pools.add(row.getString(1));
      }
    } catch (SQLException e) {
      // A database that does not work is the usual reason for a restore.
    }
    return pools;
  }

  private static void keepStopped(Connection database, List<String> pools) throws SQLException {
    try (PreparedStatement update =
        database.prepareStatement(
            "update pool set stopped = true, stop_revision = (select coalesce(max(revision), 0) + 1"
                + " from outbox) where id = any (?) and not stopped")) {
      update.setObject(1, pools.toArray(String[]::new));
      update.executeUpdate();
    }
  }

  /** Returns whether a running service has taken it up. */
  private static boolean apply(DataFolder data) throws IOException, InterruptedException {
    for (long began = System.nanoTime(); data.hasRestoreWaiting(); Thread.sleep(200)) {
      Optional<FileChannel> lock = data.tryLock();
      if (lock.isPresent()) {
        try (FileChannel held = lock.get()) {
          data.applyRestore(Clock.systemUTC().instant());
          return false;
        }
      }
      if (System.nanoTime() - began > PATIENCE.toNanos()) {
        throw new IOException(
            "the backup is ready, but the running 'flexpool serve' has not taken it up; restart"
                + " that");
      }
    }
    return true;
  }
}
