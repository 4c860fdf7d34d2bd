package io.flexpool.stack;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** PostgreSQL's main process, as the files in its data folder name it. */
final class Postmaster {
  private static final int PORT_LINE = 3;

  private final Path folder;

  Postmaster(Path folder) {
    this.folder = folder.toAbsolutePath();
  }

  /** Empty if none runs. Its id may have gone to another process since. */
  Optional<ProcessHandle> process() throws IOException {
    return line(0)
        .flatMap(ProcessHandle::of)
        .filter(process -> process.info().command().orElse("").endsWith("/postgres"))
        .filter(this::worksInFolder);
  }

  /** The port of one that runs. */
  Optional<Integer> port() throws IOException {
    return process().isPresent() ? line(PORT_LINE).map(Long::intValue) : Optional.empty();
  }

  /** It outlives a parent that was killed outright, and would then block its folder. */
  void stopOrphan() throws IOException {
    process()
        .ifPresent(
            process -> {
              process.destroy();
              process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join();
            });
    clearStaleLock();
  }

  /** As a crash would. */
  void kill() throws IOException {
    process()
        .ifPresent(
            process ->
                Stream.concat(process.descendants().toList().stream(), Stream.of(process))
                    .forEach(ProcessHandle::destroyForcibly));
  }

  /** The command that would start the one that runs. */
  List<String> command() throws IOException {
    // The file holds the program, and then each argument in double quotes.
    String[] words =
        Files.readString(folder.resolve("postmaster.opts"))
            .strip()
            .replaceFirst("\"$", "")
            .split("\"? \"", -1);
    // PostgreSQL refuses to run as root, so root starts it in a namespace in which it is nobody.
    boolean root = "root".equals(System.getProperty("user.name"));
    return Stream.concat(root ? Stream.of("unshare", "-U") : Stream.empty(), Arrays.stream(words))
        .toList();
  }

  /**
   * A full disk can leave the lock file empty, and a dead process can keep its id. Both bar a
   * start.
   */
  void clearStaleLock() throws IOException {
    if (process().isEmpty()) {
      Files.deleteIfExists(folder.resolve("postmaster.pid"));
    }
  }

  private boolean worksInFolder(ProcessHandle process) {
    List<String> arguments = List.of(process.info().arguments().orElse(new String[0]));
    int option = arguments.indexOf("-D");
    try {
      // Where its arguments cannot be seen, it is safer to take it for ours.
      return option < 0 || Files.isSameFile(Path.of(arguments.get(option + 1)), folder);
    } catch (IOException another) {
      return false;
    }
  }

  private Optional<Long> line(int number) throws IOException {
    try {
      return Files.readAllLines(folder.resolve("postmaster.pid")).stream()
          .skip(number)
          .limit(1)
          .filter(line -> line.matches("\\d{1,9}"))
          .map(Long::valueOf)
          .findFirst();
    } catch (NoSuchFileException none) {
      return Optional.empty();
    }
  }
}
