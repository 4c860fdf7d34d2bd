package io.flexpool.agent.internal.process;

import io.flexpool.agent.internal.config.BrokerSection;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.agent.internal.config.StateDirectory;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.cli.Version;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.message.Equipment;
import io.flexpool.message.GatewayAccess;
import io.flexpool.message.Messages;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Tells the operator that an agent cannot start for a mistake in its config. It needs only the ids
 * and the broker's section.
 */
public final class ConfigFaultReport {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private ConfigFaultReport() {}

  public static void send(Path configFile, BadInputException mistake)
      throws IOException, InterruptedException {
    Section config = Section.readDespiteErrors(configFile);
    Path stateDir = StateDirectory.of(config);
    // A second start by hand must not speak for an agent that runs, nor take its login.
    if (StateFolder.isInUse(stateDir)) {
      return;
    }
    GatewayAccess access =
        new GatewayAccess(config.as("pool", id -> id), config.as("asset", id -> id));
    Broker broker =
        new StoredState(stateDir)
            .broker(BrokerSection.read(config.section("broker"), true), access);
    Status status =
        new Status(
            access.asset(),
            false,
            "unknown",
            0,
            false,
            0,
            note(configFile, mistake),
            "bad_config",
            new Equipment(Version.number(), "", ""));
    Session session =
        new Session(Topic.clientId(access.pool(), access.asset()), false, List.of(), null);
    try (MqttLink link = new MqttLink(broker, session, (topic, payload) -> {})) {
      link.start();
      link.awaitFirstAttempt(PATIENCE);
      link.publish(
              new Topic(access.pool(), access.asset(), Topic.Kind.STATUS).name(),
              Messages.STATUS.encode(status),
              true)
          .get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException("the operator could not be told", e);
    }
  }

  /** Without what the message quotes of the file, which may be a password. */
  private static String note(Path configFile, BadInputException mistake) {
    String note =
        Text.printable(
            String.valueOf(mistake.getMessage())
                .replace(configFile + ": ", "")
                .replaceAll("(?s)(?<!\\w)'.*'", "…"));
    return note.length() <= Status.MAX_NOTE_CHARS
        ? note
        : note.substring(0, Status.MAX_NOTE_CHARS - 1).replaceFirst("\\p{Cs}$", "") + "…";
  }
}
