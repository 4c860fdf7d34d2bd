package io.flexpool.agent.internal.process;

import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.internal.state.AgreedTerms;
import io.flexpool.agent.internal.state.FeedbackUse;
import io.flexpool.agent.internal.state.RenewedLogins;
import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Activation;
import io.flexpool.message.GatewayAccess;
import io.flexpool.message.Messages;
import io.flexpool.mqtt.Broker;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Reads the state folder beside a running agent of any release. It takes no lock and writes
 * nothing.
 */
public final class StoredState {
  /** An agent that restarts is steering again well within this time. */
  private static final Duration RESTART = Duration.ofMinutes(5);

  private static final int MAX_FILE_BYTES = 1 << 20;

  private final Path folder;

  public StoredState(Path folder) {
    this.folder = folder;
  }

  /** With the terms that the operator or the household has changed since the config was written. */
  public AgentSettings settings(AgentSettings configured) throws IOException {
    return configured.under(read(AgreedTerms.FILE, AgreedTerms::read).orElse(null));
  }

  /** With the login that last worked, which may have been renewed over the air. */
  public Broker broker(Broker configured, GatewayAccess access) throws IOException {
    RenewedLogins logins =
        read(RenewedLogins.FILE, RenewedLogins::read)
            .orElse(RenewedLogins.NONE)
            .forEnrolment(configured);
    return logins.broker(logins.inUse(), configured, access);
  }

  /**
   * Until when a restart would cut steering short, as far as is known now. Empty if it would not.
   */
  public Optional<Instant> busyUntil(Instant now) throws IOException {
    Optional<JsonObject> marks = read("agent.json", json -> json);
    Optional<JsonObject> run =
        marks.filter(json -> json.has("run")).map(json -> json.object("run"));
    Optional<Instant> ended =
        run.filter(json -> json.has("end")).map(json -> json.instant("start"));
    Stream<Instant> booked =
        read("setpoints.json", Messages.SETPOINTS::read).stream()
            .flatMap(setpoints -> setpoints.activations().stream())
            .filter(
                each ->
                    each.start().isBefore(now.plus(RESTART))
                        && !ended.equals(Optional.of(each.start())))
            .map(Activation::end);
    Optional<Instant> running =
        run.filter(json -> !json.has("end")).map(json -> json.instant("until"));
    Optional<Instant> feedback =
        marks
            .filter(json -> json.has("feedback"))
            .map(json -> FeedbackUse.read(json.object("feedback")).restUntil());
    return Stream.of(booked, running.stream(), feedback.stream())
        .flatMap(each -> each)
        .filter(now::isBefore)
        .max(Comparator.naturalOrder());
  }

  /** A damaged file counts as absent, as it does for the agent. */
  private <T> Optional<T> read(String name, Function<JsonObject, T> reader) throws IOException {
    try (InputStream in = Files.newInputStream(folder.resolve(name))) {
      return Optional.of(
          reader.apply(JsonSource.parse(in.readNBytes(MAX_FILE_BYTES + 1), MAX_FILE_BYTES)));
    } catch (AccessDeniedException e) {
      throw new IOException("cannot read " + folder + "; run this as the agent's user", e);
    } catch (FileSystemException | BadInputException absent) {
      return Optional.empty();
    }
  }
}
