package io.flexpool.simulator.demo;

import io.flexpool.secret.Secrets;
import io.flexpool.stack.ApiClient;
import io.flexpool.stack.BrokerAccess;
import io.flexpool.stack.EmbeddedBroker;
import io.flexpool.stack.EmbeddedDatabase;
import io.flexpool.stack.Resources;
import io.flexpool.stack.ServiceProcess;
import io.flexpool.stack.TemporaryFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** PostgreSQL, the broker and the service on loopback, with a clock that the caller sets. */
record LocalStack(EmbeddedBroker broker, ServiceProcess service, String token) {
  private static final List<String> QUICK_START =
      List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

  /** It returns while the service is still starting. */
  static LocalStack start(Resources resources, Instant now) throws IOException {
    Path folder = resources.add(TemporaryFolder::create).path();
    Map<String, String> settings =
        new HashMap<>(
            resources
                .add(() -> new EmbeddedDatabase(folder.resolve("postgres"), 0, false))
                .settings());
    BrokerAccess access = resources.add(() -> new BrokerAccess(settings));
    EmbeddedBroker broker =
        resources.add(() -> new EmbeddedBroker(folder.resolve("broker"), 0, false, access));
    settings.putAll(broker.settings());
    String token =
        Objects.requireNonNullElseGet(System.getenv("FLEXPOOL_ADMIN_TOKEN"), Secrets::random);
    settings.put("FLEXPOOL_ADMIN_TOKEN", token);
    settings.put("FLEXPOOL_PLANNING_EVERY", "1s");
    settings.put("FLEXPOOL_SIMULATED_CLOCK", now.toString());
    settings.put("FLEXPOOL_PLANNING_CATCH_UP", "0s");
    // An hour passes in a moment, so a report that is merely on its way would count as silence.
    settings.put("FLEXPOOL_PLANNING_SILENT_AFTER", "24h");
    ServiceProcess service =
        resources.add(
            () ->
                new ServiceProcess(
                    0,
                    settings,
                    QUICK_START,
                    ProcessBuilder.Redirect.to(folder.resolve("service.log").toFile())));

    return new LocalStack(broker, service, token);
  }

  ApiClient awaitApi() throws IOException, InterruptedException {
    service.awaitReady();
    return new ApiClient(service.url(), token);
  }
}
