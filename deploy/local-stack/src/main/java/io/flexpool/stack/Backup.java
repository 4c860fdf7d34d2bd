package io.flexpool.stack;

import io.flexpool.cli.Version;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * A ZIP file with a data folder's database and certificates. The database is a base backup as
 * PostgreSQL's manual describes it: its files, copied while it runs, and the log that mends them.
 */
final class Backup {
  private static final String MANIFEST = "flexpool-backup.json";
  private static final int FORMAT = 1;

  /** The server makes what is in these anew. The log is added last. */
  private static final Set<String> EMPTIED =
      Set.of(
          "pg_wal",
          "pg_replslot",
          "pg_dynshmem",
          "pg_notify",
          "pg_serial",
          "pg_snapshots",
          "pg_stat_tmp",
          "pg_subtrans");

  private static final Pattern LEFT_OUT =
      Pattern.compile(
          "postmaster\\.(pid|opts)|epg-lock|pg_internal\\.init.*|pgsql_tmp.*|backup_label.*|\\..*");

  private final DataFolder data;
  private final ZipOutputStream zip;

  private Backup(DataFolder data, ZipOutputStream zip) {
    this.data = data;
    this.zip = zip;
  }

  /** A time for a file's name. Such names sort by it. */
  static String stamp(Instant time) {
    return DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'", Locale.ROOT)
        .withZone(ZoneOffset.UTC)
        .format(time);
  }

  static void write(DataFolder data, Connection database, Path file, Instant now)
      throws IOException {
    PrivateFiles.write(
        file,
        out -> {
          ZipOutputStream zip = new ZipOutputStream(out);
          zip.setLevel(Deflater.BEST_SPEED);
          Backup backup = new Backup(data, zip);
          backup.add(
              MANIFEST,
              new JsonBuilder()
                  .put("format", FORMAT)
                  .put("flexpool", Version.number())
                  .put("taken_at", now)
                  .toString());
          try (Statement sql = database.createStatement()) {
            backup.addDatabase(sql);
          } catch (SQLException e) {
            throw new IOException("the database could not be backed up: " + e.getMessage(), e);
          }
          backup.addTree(data.path().resolve("postgres.password"));
          backup.addTree(data.tls());
          zip.finish();
        });
  }

  private void addDatabase(Statement sql) throws SQLException, IOException {
    // The slot keeps the log from being recycled, until this connection ends.
    sql.execute(
        "select pg_create_physical_replication_slot('backup_' || pg_backend_pid(), true, true)");
    String first = row(sql, "select pg_walfile_name(pg_backup_start('flexpool', true))").get(0);
    addTree(data.database());
    List<String> end =
        row(sql, "select pg_walfile_name(lsn - 1), labelfile from pg_backup_stop(false)");
    add("postgres/backup_label", end.get(1));
    for (Path segment : children(data.database().resolve("pg_wal"))) {
      String name = segment.getFileName().toString();
      if (name.matches("[0-9A-F]{24}")
          && name.compareTo(first) >= 0
          && name.compareTo(end.get(0)) <= 0) {
        addTree(segment);
      }
    }
  }

  private static List<String> row(Statement sql, String query) throws SQLException {
    try (ResultSet row = sql.executeQuery(query)) {
      row.next();
      List<String> columns = new ArrayList<>();
      for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
        columns.add(row.getString(i));
      }
      return columns;
    }
  }

  private void addTree(Path path) throws IOException {
    String own = path.getFileName().toString();
    String name = data.path().relativize(path).toString();
    if (LEFT_OUT.matcher(own).matches()) {
      return;
    }
    try {
      if (Files.isDirectory(path)) {
        zip.putNextEntry(new ZipEntry(name + "/"));
        for (Path child : EMPTIED.contains(own) ? List.<Path>of() : children(path)) {
          addTree(child);
        }
      } else {
        try (InputStream in = Files.newInputStream(path)) {
          zip.putNextEntry(new ZipEntry(name));
          in.transferTo(zip);
        }
      }
    } catch (NoSuchFileException dropped) {
      // The log says what became of it.
    }
  }

  private static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.sorted().toList();
    }
  }

  private void add(String name, String text) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(text.getBytes(StandardCharsets.UTF_8));
  }

  /** When it was taken. Refuses a file that is no backup, or only a part of one. */
  static Instant takenAt(Path file) throws IOException {
    Checks.require(Files.exists(file), file + ": no such file");
    Checks.require(
        Files.isRegularFile(file) && Files.isReadable(file),
        file + " is no file that this user can read");
    try (ZipFile zip = new ZipFile(file.toFile())) {
      ZipEntry entry = zip.getEntry(MANIFEST);
      if (entry == null) {
        throw new BadInputException(Fault.MALFORMED, file + " is no backup of flexpool");
      }
      try (InputStream in = zip.getInputStream(entry)) {
        byte[] text = in.readNBytes(1 << 12);
        return BadInputException.locating(
            file.toString(),
            () -> {
              JsonObject manifest = JsonSource.parse(text, text.length);
              Checks.require(
                  manifest.integer("format") == FORMAT,
                  "it was made by a later flexpool, " + Text.quote(manifest.text("flexpool")));
              return manifest.instant("taken_at");
            });
      }
    } catch (ZipException | EOFException e) {
      throw new BadInputException(
          Fault.MALFORMED, file + " is no backup of flexpool, or is cut short");
    }
  }

  /** Into an empty folder. Refuses a backup in which any byte has changed. */
  static void unpack(Path file, Path folder) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      List<? extends ZipEntry> entries =
          zip.stream().filter(entry -> !entry.getName().equals(MANIFEST)).toList();
      long bytes = entries.stream().mapToLong(ZipEntry::getSize).sum();
      if (bytes > Files.getFileStore(folder).getUsableSpace()) {
        throw new IOException(
            "the backup needs "
                + (bytes >> 20)
                + " MiB, which the disk of "
                + folder
                + " does not have free");
      }
      for (ZipEntry entry : entries) {
        Path name = Path.of(entry.getName()).normalize();
        Checks.require(
            DataFolder.PARTS.stream().anyMatch(name::startsWith),
            file + " holds " + Text.quote(entry.getName()) + ", which is no part of a backup");
        if (entry.isDirectory()) {
          PrivateFiles.folder(folder.resolve(name));
        } else {
          try (CheckedInputStream in =
              new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            PrivateFiles.write(folder.resolve(name), in::transferTo);
            Checks.require(
                in.getChecksum().getValue() == entry.getCrc(),
                file + " is damaged, in " + Text.quote(entry.getName()));
          }
        }
      }
    } catch (ZipException | EOFException e) {
      throw new BadInputException(Fault.MALFORMED, file + " is damaged: " + e.getMessage());
    }
    Checks.require(
        Files.exists(folder.resolve("postgres/backup_label")), file + " holds no database");
  }
}
