package io.flexpool.agent.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.flexpool.agent.Agent;
import io.flexpool.agent.Phase;
import io.flexpool.agent.device.Outputs;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.agent.gateway.LocalHttp;
import io.flexpool.agent.gateway.LocalStatus;
import io.flexpool.json.JsonBuilder;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.Supplier;

/** Serves {@code /metrics} and {@code /status} on loopback. */
final class MetricsServer implements AutoCloseable {
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final HttpServer server;

  MetricsServer(int port, Gateway gateway, Outputs outputs) throws IOException {
    gauge("broker.connected", () -> gateway.isConnected() ? 1 : 0);
    gauge("days.left", () -> gateway.ask(Agent::status).daysLeft());
    gauge("opted.out", () -> gateway.ask(Agent::status).optedOut() ? 1 : 0);
    gauge("indoor.celsius", () -> gateway.ask(Agent::lastReading).indoorC());
    gauge("outdoor.celsius", () -> gateway.ask(Agent::lastReading).outdoorC());
    gauge("power.watts", () -> 1000 * gateway.ask(Agent::lastReading).powerKw());
    gauge("offset.watts", () -> 1000 * LocalStatus.offsetKw(gateway));
    gauge("unsent.reports", gateway::unsentReports);
    for (Phase phase : Phase.values()) {
      Gauge.builder("flexpool.agent.phase", () -> gateway.ask(Agent::phase) == phase ? 1 : 0)
          .tag("phase", JsonBuilder.label(phase))
          .register(meters);
    }
    FunctionCounter.builder(
            "flexpool.agent.device.writes", outputs, each -> (double) each.writeCount())
        .register(meters);
    FunctionCounter.builder(
            "flexpool.agent.refused.messages",
            gateway,
            each -> each.refusals().values().stream().mapToDouble(count -> count).sum())
        .register(meters);
    server =
        LocalHttp.bind(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), port), "metrics.port");
    server.createContext(
        "/metrics", exchange -> answer(exchange, "text/plain; version=0.0.4", meters.scrape()));
    server.createContext(
        "/status",
        exchange -> answer(exchange, "application/json", LocalStatus.of(gateway) + "\n"));
    server.start();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void gauge(String name, Supplier<Number> value) {
    Gauge.builder("flexpool.agent." + name, value).register(meters);
  }

  private static void answer(HttpExchange exchange, String type, String text) throws IOException {
    try (exchange) {
      byte[] body = text.getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
