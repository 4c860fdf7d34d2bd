package io.flexpool.stack;

import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.Checks;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code flexpool serve}. */
@Command(
    name = "flexpool serve",
    sortOptions = false,
    description =
        "Run the scheduler. An embedded database and broker stand in unless FLEXPOOL_DB_URL and"
            + " FLEXPOOL_MQTT_URL are set.")
public final class ServeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "For HTTP; 0 picks a free one (default: ${DEFAULT-VALUE}).")
  int port = 8080;

  @Option(
      names = "--mqtt-port",
      paramLabel = "PORT",
      description = "For the embedded broker (default: 1883, or a free one if that is taken).")
  @Nullable Integer mqttPort;

  @Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description = "Where the embedded parts keep their data (default: ${DEFAULT-VALUE}).")
  Path dataDir = Path.of(".flexpool");

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new ServeCommand(), args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Checks.within("--port", port, 0, 65_535);
    Checks.within("--mqtt-port", mqttPort == null ? 0 : mqttPort, 0, 65_535);
    PrintWriter out = spec.commandLine().getOut();
    Map<String, String> settings = new HashMap<>();
    try (Resources resources = new Resources()) {
      boolean ownDatabase = System.getenv("FLEXPOOL_DB_URL") == null;
      boolean ownBroker = System.getenv("FLEXPOOL_MQTT_URL") == null;
      if (ownDatabase || ownBroker) {
        resources.add(this::lockDataDir);
      }
      if (ownDatabase) {
        settings.putAll(
            resources
                .add(() -> new EmbeddedDatabase(dataDir.resolve("postgres"), 0, true))
                .settings());
      }
      if (ownBroker) {
        BrokerAccess access =
            resources.add(() -> new BrokerAccess(ownDatabase ? settings : System.getenv()));
        EmbeddedBroker broker =
            resources.add(
                () -> new EmbeddedBroker(dataDir.resolve("broker"), brokerPort(), true, access));
        settings.putAll(broker.settings());
        out.println("Broker   " + broker.url());
      }
      ServiceProcess service =
          resources.add(
              () -> new ServiceProcess(port, settings, List.of(), ProcessBuilder.Redirect.INHERIT));
      service.awaitReady();
      out.println("Service  " + service.url() + " is ready. Ctrl-C stops it.");
      return service.waitFor();
    }
  }

  private int brokerPort() {
    if (mqttPort != null) {
      return mqttPort;
    }
    try {
      return Loopback.claim(1883, "the broker");
    } catch (IOException taken) {
      return 0;
    }
  }

  private FileChannel lockDataDir() throws IOException {
    Checks.require(
        Files.isDirectory(dataDir) || !Files.exists(dataDir),
        "--data-dir " + dataDir + " is not a folder");
    Files.createDirectories(dataDir);
    FileChannel lock =
        FileChannel.open(
            dataDir.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      lock.close();
      throw new IOException(
          dataDir + " is in use by another 'flexpool serve'; choose another --data-dir");
    }
    return lock;
  }
}
