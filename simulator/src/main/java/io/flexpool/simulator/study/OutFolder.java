package io.flexpool.simulator.study;

import io.flexpool.json.JsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a study. The first run's lie in the folder itself, and each other run has a folder
 * under {@code runs}.
 */
final class OutFolder {
  private static final List<String> RUN_FILES = List.of("slots.csv", "homes.csv", "stations.csv");
  private static final Pattern RUN_FOLDER = Pattern.compile("[a-z]+-seed--?\\d+");

  private final Path folder;
  private @Nullable String charts;

  /** Fails at once if the folder cannot be made. */
  OutFolder(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
  }

  void add(StudyResult result) throws IOException {
    Path own = folder;
    if (charts == null) {
      removeEarlierStudy();
      charts = Charts.of(result);
    } else {
      own =
          Files.createDirectories(
              folder
                  .resolve("runs")
                  .resolve(
                      JsonBuilder.label(result.setting().strategy())
                          + "-seed-"
                          + result.setting().world().seed()));
    }
    Files.writeString(own.resolve("homes.csv"), HomesCsv.of(result));
    Files.writeString(own.resolve("slots.csv"), SlotsCsv.of(result));
    if (!result.demand().stations().isEmpty()) {
      Files.writeString(own.resolve("stations.csv"), SlotsCsv.ofStations(result));
    }
  }

  /** Returns the report's path. */
  Path finish(Comparison comparison, Assumptions assumptions) throws IOException {
    Files.writeString(folder.resolve("result.json"), comparison.toJson() + "\n");
    return Files.writeString(
        folder.resolve("report.html"),
        HtmlReport.of(comparison, assumptions, Objects.requireNonNull(charts)));
  }

  /** Only the files that a study writes, so that none can be taken for this one's. */
  private void removeEarlierStudy() throws IOException {
    Files.deleteIfExists(folder.resolve("result.json"));
    Files.deleteIfExists(folder.resolve("report.html"));
    removeRun(folder);
    Path runs = folder.resolve("runs");
    if (Files.isDirectory(runs)) {
      for (Path run : children(runs)) {
        if (Files.isDirectory(run, LinkOption.NOFOLLOW_LINKS)
            && RUN_FOLDER.matcher(run.getFileName().toString()).matches()) {
          removeRun(run);
          removeIfEmpty(run);
        }
      }
      removeIfEmpty(runs);
    }
  }

  private static void removeRun(Path run) throws IOException {
    for (String name : RUN_FILES) {
      Files.deleteIfExists(run.resolve(name));
    }
  }

  private static void removeIfEmpty(Path directory) throws IOException {
    if (children(directory).isEmpty()) {
      Files.delete(directory);
    }
  }

  private static List<Path> children(Path directory) throws IOException {
    try (Stream<Path> children = Files.list(directory)) {
      return children.toList();
    }
  }
}
