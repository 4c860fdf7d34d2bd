package io.flexpool.agentpackage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** The agent's tarball in a folder, and the processes that a test starts from it. */
final class Unpacked implements AutoCloseable {
  private final Path folder;
  private final List<Process> started = new ArrayList<>();
  private final Map<Process, List<String>> outputs = new HashMap<>();

  /** Words that come before the program, such as those that change its user. */
  List<String> prefix = List.of();

  Unpacked(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    Exit.program(
        Folders.program("tar"),
        "-xzf",
        Path.of("target/flexpool-agent-all.tar.gz").toAbsolutePath(),
        "-C",
        folder);
  }

  /** Its output goes through a pipe, so that a full disk does not swallow it. */
  Process start(Object... arguments) throws IOException {
    List<String> line = new ArrayList<>(prefix);
    line.add(folder.resolve("flexpool-agent/bin/flexpool-agent").toString());
    Stream.of(arguments).map(String::valueOf).forEach(line::add);
    Process process =
        new ProcessBuilder(line).directory(folder.toFile()).redirectErrorStream(true).start();
    List<String> output = new CopyOnWriteArrayList<>();
    outputs.put(process, output);
    started.add(process);
    Thread reader = new Thread(() -> process.inputReader(UTF_8).lines().forEach(output::add));
    reader.setUncaughtExceptionHandler((thread, killed) -> {});
    reader.start();
    return process;
  }

  void awaitOutput(Process process, String... parts) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(output(process)).contains(parts));
  }

  String output(Process process) {
    return String.join("\n", outputs.get(process));
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
