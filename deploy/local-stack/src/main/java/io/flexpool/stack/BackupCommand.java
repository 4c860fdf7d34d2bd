package io.flexpool.stack;

import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code flexpool backup}. */
@Command(
    name = "flexpool backup",
    sortOptions = false,
    description =
        "Save the embedded database and the certificates of 'flexpool serve', which may be"
            + " running.")
final class BackupCommand implements Callable<Integer> {
  private static final Pattern DATED = Pattern.compile("flexpool-\\d{8}T\\d{6}Z\\.zip");

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description = "The file to write, or a folder for one that is named by its time.")
  Path target;

  @Option(
      names = "--keep",
      paramLabel = "N",
      description =
          "In a folder, delete all but the latest N backups. It also has an alert raised if the"
              + " next one is over two days away.")
  @Nullable Integer keep;

  @Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description =
          "That of 'flexpool serve' (default: .flexpool, or else the package's /var/lib/flexpool).")
  @Nullable Path dataDir;

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new BackupCommand(), args));
  }

  @Override
  public Integer call() throws IOException {
    DataFolder data = DataFolder.find(dataDir);
    data.requireOwn();
    Checks.require(
        Files.exists(data.database().resolve("PG_VERSION")),
        data.path()
            + " holds no embedded database; name another --data-dir, or back up a database of your"
            + " own with pg_dump");
    Instant now = Clock.systemUTC().instant().truncatedTo(ChronoUnit.SECONDS);
    Path file = fileFor(data, now);
    try (Resources resources = new Resources();
        Connection database = connect(data, resources)) {
      Backup.write(data, database, file, now);
      AuditTrail.add(
          database, keep == null ? "backup" : "scheduled_backup", file.getFileName().toString());
    } catch (SQLException e) {
      throw new IOException("the database is not available: " + e.getMessage(), e);
    }
    if (keep != null) {
      deleteAllButLatest(keep, file);
    }
    spec.commandLine()
        .getOut()
        .println(
            "Wrote the data of "
                + data.path().toAbsolutePath()
                + " to "
                + file
                + ", "
                + Text.fixed(Files.size(file) / 1e6, 1)
                + " MB. It holds keys and households' data, so keep it safe.");
    return Commands.DONE;
  }

  private Path fileFor(DataFolder data, Instant now) throws IOException {
    boolean dated = Files.isDirectory(target);
    if (keep != null) {
      Checks.within("--keep", keep, 1, 100_000);
      Checks.require(dated, "--keep needs a folder, and " + target + " is none");
    }
    Path file = dated ? target.resolve("flexpool-" + Backup.stamp(now) + ".zip") : target;
    Path folder = Objects.requireNonNull(file.toAbsolutePath().normalize().getParent());
    Checks.require(
        Files.isDirectory(folder) && Files.isWritable(folder),
        folder + " is no folder that this user can write to");
    Checks.require(
        DataFolder.PARTS.stream()
            .noneMatch(
                part -> folder.startsWith(data.path().resolve(part).toAbsolutePath().normalize())),
        file + " lies inside what is to be backed up");
    if (Files.exists(file) && Files.size(file) > 0) {
      // Only an earlier backup is replaced.
      var unused = Backup.takenAt(file);
    }
    return file;
  }

  /** If nothing runs the database, this does for the time. */
  private static Connection connect(DataFolder data, Resources resources)
      throws IOException, SQLException {
    Optional<FileChannel> lock = data.tryLock();
    if (lock.isEmpty()) {
      return EmbeddedDatabase.connectToRunning(data.database())
          .orElseThrow(
              () ->
                  new IOException(
                      "the database in " + data.path() + " is not running just now; try again"));
    }
    resources.add(lock::orElseThrow);
    return resources.add(() -> new EmbeddedDatabase(data.database(), 0, true)).connect();
  }

  /** Others may be dated later than the new one, if the clock has been wrong. */
  private void deleteAllButLatest(int count, Path newest) throws IOException {
    try (Stream<Path> files = Files.list(target)) {
      for (Path old :
          files
              .filter(
                  file ->
                      DATED.matcher(file.getFileName().toString()).matches()
                          && !file.equals(newest))
              .sorted(Comparator.reverseOrder())
              .skip(count - 1L)
              .toList()) {
        Files.delete(old);
      }
    }
  }
}
