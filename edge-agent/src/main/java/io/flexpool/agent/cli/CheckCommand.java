package io.flexpool.agent.cli;

import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.process.Checkup;
import io.flexpool.cli.Commands;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.mqtt.MqttLink;
import java.io.PrintWriter;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code flexpool agent check}. */
@Command(
    name = "check",
    description = "Read each signal and reach the broker. Writes nothing to the heat pump.")
final class CheckCommand implements Callable<Integer> {
  // Held in a field, because the logging system forgets the level of a logger that nobody holds.
  private static final Logger LINK_LOG = Logger.getLogger(MqttLink.class.getName());

  @Spec CommandSpec spec;
  @Mixin ConfigOption config;

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      description = "How long to wait for sensors on MQTT (default: ${DEFAULT-VALUE}).")
  double waitSeconds = 20;

  @Option(names = "--json", description = "Print one JSON document.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException {
    return check(config, waitSeconds, json, spec.commandLine().getOut());
  }

  static int check(ConfigOption config, double waitSeconds, boolean json, PrintWriter out)
      throws InterruptedException {
    Duration patience =
        Duration.ofMillis(Math.round(1000 * Checks.within("--wait", waitSeconds, 0, 7200)));
    LINK_LOG.setLevel(Level.OFF);
    Clock clock = config.clock();
    AgentConfig read = AgentConfig.read(config.file, clock);
    List<Checkup.Finding> findings = new ArrayList<>();
    Consumer<Checkup.Finding> show =
        finding ->
            out.printf(
                "%-4s %-22s %s%n",
                finding.ok() ? "ok" : "FIX", Text.printable(finding.subject()), finding.detail());
    Consumer<Checkup.Finding> found = json ? findings::add : show.andThen(findings::add);
    boolean isSample = InstalledConfig.read(config.file).isSample;
    String advice = isSample ? "" : read.wiring().advice();
    if (isSample) {
      found.accept(new Checkup.Finding("config", false, "is still the sample; run setup first"));
    } else {
      new Checkup(read, clock, patience, found).run();
    }

    long faults = findings.stream().filter(finding -> !finding.ok()).count();
    if (json) {
      out.println(
          new JsonBuilder()
              .put("ok", faults == 0)
              .put("advice", advice)
              .put(
                  "findings",
                  findings,
                  each ->
                      new JsonBuilder()
                          .put("subject", each.subject())
                          .put("ok", each.ok())
                          .put("detail", each.detail())));
    } else {
      out.println(advice.isEmpty() ? "" : "\n" + advice + "\n");
      out.println(
          faults == 0
              ? "Ready. Nothing was written to the heat pump."
              : faults + " to fix. Nothing was written to the heat pump.");
    }
    return faults == 0 ? Commands.DONE : Commands.BAD_INPUT;
  }
}
