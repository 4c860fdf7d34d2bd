package io.flexpool.agent.gateway;

import io.flexpool.agent.Agent;
import io.flexpool.agent.Health;
import io.flexpool.agent.internal.state.AgreedTerms;
import io.flexpool.agent.internal.state.GatewaySite;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Diagnosis;
import io.flexpool.message.Management;
import io.flexpool.message.Status;
import io.flexpool.message.StatusDetails;
import io.flexpool.message.TermsStatus;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Does what the operator's {@link Management} messages ask, and says how that stands. Its gateway's
 * lock guards it.
 */
final class RemoteManagement {
  private final Agent agent;
  private final GatewaySite site;
  private final LoginRenewal renewal;
  private final EventLog events;
  private long revision;
  private long wantedDiagnosis;
  private long madeDiagnosis;
  private @Nullable TermsStatus logged;

  RemoteManagement(Agent agent, GatewaySite site, LoginRenewal renewal, EventLog events) {
    this.agent = agent;
    this.site = site;
    this.renewal = renewal;
    this.events = events;
    this.logged = agent.terms().map(AgreedTerms::status).orElse(null);
  }

  void take(Management management) {
    if (management.revision() > revision) {
      revision = management.revision();
      wantedDiagnosis = management.diagnosis();
      renewal.want(management.login());
      Optional.ofNullable(management.terms()).ifPresent(agent::onTermsChange);
    }
  }

  StatusDetails details() {
    Instant until = agent.state().optedOutUntil();
    return new StatusDetails(
        until.isAfter(agent.now()) ? until : null,
        revision,
        agent.terms().map(AgreedTerms::status).orElse(null),
        site.hasPage(),
        renewal.status());
  }

  void logChangeOfTerms() {
    TermsStatus before = logged;
    TermsStatus after = agent.terms().map(AgreedTerms::status).orElse(null);
    logged = after;
    if (before == null || after == null) {
      return;
    }
    if (before.change() != after.change() || before.outcome() != after.outcome()) {
      events.add("the operator's change of the terms: " + JsonBuilder.label(after.outcome()));
    }
    if (!before.inForce().equals(after.inForce())) {
      events.add(
          "the "
              + JsonBuilder.label(after.source())
              + " has set "
              + after.inForce().changesFrom(before.inForce()));
    }
  }

  /** Runs the check, if one is wanted that has not been made. */
  Optional<Diagnosis> takeDiagnosis() {
    if (wantedDiagnosis == 0 || wantedDiagnosis == madeDiagnosis) {
      return Optional.empty();
    }
    madeDiagnosis = wantedDiagnosis;
    Status status = agent.status();
    return Optional.of(
        new Diagnosis(
            status.asset(),
            madeDiagnosis,
            agent.now(),
            Stream.concat(Stream.of(health(status)), site.check().get().stream())
                .limit(Diagnosis.MAX_FINDINGS)
                .toList(),
            events.recent()));
  }

  /** A new gateway has no forecast until the scheduler sends the day's, which is no fault. */
  private Diagnosis.Finding health(Status status) {
    if (agent.health() == Health.NO_FORECAST && agent.state().forecast() == null) {
      return new Diagnosis.Finding("health", true, "waiting for its first forecast");
    }
    return new Diagnosis.Finding(
        "health",
        agent.health() == Health.OK,
        status.note().isEmpty() ? "nothing keeps it from steering" : status.note());
  }
}
