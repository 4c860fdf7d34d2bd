package io.flexpool.stack;

import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.Checks;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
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
  private static final int RENEW_SECONDS = 10;

  private final Clock clock = Clock.systemUTC();
  private final boolean ownDatabase = System.getenv("FLEXPOOL_DB_URL") == null;
  private final boolean ownBroker = System.getenv("FLEXPOOL_MQTT_URL") == null;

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

  @Mixin TlsOptions tls;

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new ServeCommand(), args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Checks.within("--port", port, 0, 65_535);
    Checks.within("--mqtt-port", mqttPort == null ? 0 : mqttPort, 0, 65_535);
    tls.check();
    DataFolder data = new DataFolder(dataDir);
    try (Resources resources = new Resources()) {
      if (ownDatabase || ownBroker || tls.isOn()) {
        resources.add(
            () ->
                data.tryLock()
                    .orElseThrow(
                        () ->
                            new IOException(
                                dataDir
                                    + " is in use by another 'flexpool serve', or by a backup;"
                                    + " choose another --data-dir")));
      }
      OptionalInt exitCode = OptionalInt.empty();
      while (exitCode.isEmpty()) {
        try (Resources parts = resources.add(Resources::new)) {
          if (ownDatabase) {
            data.applyRestore(clock.instant());
          }
          exitCode = run(data, parts);
        }
      }
      return exitCode.getAsInt();
    }
  }

  /** Returns the service's exit code, or nothing if all is to start again on a restored backup. */
  private OptionalInt run(DataFolder data, Resources parts)
      throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    Map<String, String> settings = new HashMap<>();
    TlsListeners listeners =
        tls.isOn() ? parts.add(() -> new TlsListeners(tls, data.tls(), ownBroker, clock)) : null;
    if (listeners != null) {
      settings.putAll(listeners.settings());
    }

    DatabaseWatchdog watchdog = null;
    if (ownDatabase) {
      EmbeddedDatabase database = parts.add(() -> new EmbeddedDatabase(data.database(), 0, true));
      watchdog = new DatabaseWatchdog(database, data.database());
      settings.putAll(database.settings());
      settings.put("FLEXPOOL_DATA_DIR", dataDir.toAbsolutePath().toString());
    }

    // Until the service has subscribed, the broker would drop what gateways send.
    CompletableFuture<Boolean> ready = new CompletableFuture<>();
    int brokerPort = 0;
    if (ownBroker) {
      BrokerAccess access =
          parts.add(() -> new BrokerAccess(ownDatabase ? settings : System.getenv()));
      // In memory, it outlasts a full disk. The service and the gateways send again what a restart
      // loses.
      EmbeddedBroker broker =
          parts.add(
              () ->
                  new EmbeddedBroker(
                      dataDir.resolve("broker"), brokerPort(), false, access, ready));
      settings.putAll(broker.settings());
      brokerPort = broker.url().getPort();
      out.println("Broker   " + broker.url());
    }

    ServiceProcess service =
        parts.add(
            () ->
                new ServiceProcess(
                    port,
                    settings,
                    List.of("-XX:+ExitOnOutOfMemoryError"),
                    ProcessBuilder.Redirect.INHERIT));
    service.awaitReady();
    ready.complete(true);
    if (listeners != null) {
      listeners.open(service.url().getPort(), brokerPort, out);
    }
    out.println("Service  " + service.url() + " is ready. Ctrl-C stops it.");

    for (long second = 1; !service.hasEndedWithin(Duration.ofSeconds(1)); second++) {
      if (ownDatabase && data.hasRestoreWaiting()) {
        out.println("Starting again, on a backup that was restored.");
        return OptionalInt.empty();
      }
      if (watchdog != null && !parts.isClosing()) {
        watchdog.check();
      }
      if (listeners != null && second % RENEW_SECONDS == 0) {
        listeners.renew();
      }
    }
    return OptionalInt.of(service.waitFor());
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
}
