package io.flexpool.service.intake;

import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Diagnosis;
import io.flexpool.message.LoginStatus;
import io.flexpool.message.StatusDetails;
import io.flexpool.message.TermsStatus;
import io.flexpool.message.Topic;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.ManagedGateway;
import io.flexpool.service.storage.OutboxRow;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;

/**
 * Stores what a gateway answers to the operator's requests, and enters each change in the audit
 * trail.
 */
final class ManagementAnswers {
  private static final String GATEWAY = "gateway";

  private ManagementAnswers() {}

  static void take(Topic topic, StatusDetails details, Instant now) {
    ManagedGateway stored = ManagedGateway.locked(topic.pool(), topic.asset()).orElseThrow();
    Optional.ofNullable(details.terms()).ifPresent(terms -> takeTerms(stored, terms, now));
    Optional.ofNullable(details.login()).ifPresent(login -> takeLogin(stored, login, now));
    if (stored.change() != null || stored.diagnosisWanted() != 0 || stored.renewal() != 0) {
      OutboxRow.sendAgainIfNewer(
          new Topic(topic.pool(), topic.asset(), Topic.Kind.MANAGEMENT).name(),
          details.revision(),
          now);
    }
  }

  /** One that nobody waits for is dropped. */
  static void take(Topic topic, Diagnosis diagnosis, Instant now) {
    ManagedGateway.locked(topic.pool(), topic.asset())
        .filter(stored -> diagnosis.id() != 0 && stored.diagnosisWanted() == diagnosis.id())
        .ifPresent(
            stored -> {
              stored.keepDiagnosis(diagnosis);
              stored.publish(now);
            });
  }

  private static void takeTerms(ManagedGateway stored, TermsStatus after, Instant now) {
    TermsStatus before = stored.terms();
    if (after.equals(before)) {
      return;
    }
    stored.keepTerms(after);
    if (before == null) {
      return;
    }
    if (after.change() != before.change() || after.outcome() != before.outcome()) {
      switch (after.outcome()) {
        case WAITING ->
            log(
                stored,
                GATEWAY,
                "terms_proposed",
                Objects.requireNonNull(after.proposed()).changesFrom(after.inForce()),
                now);
        case AGREED -> log(stored, "household", "terms_agreed", "", now);
        case DECLINED -> log(stored, "household", "terms_declined", "", now);
        case REFUSED -> log(stored, GATEWAY, "terms_refused", "they do not fit its config", now);
        case APPLIED, NONE -> {}
      }
    }
    if (!after.inForce().equals(before.inForce())) {
      log(
          stored,
          GATEWAY,
          "terms_in_force",
          after.inForce().changesFrom(before.inForce())
              + "; set by the "
              + JsonBuilder.label(after.source()),
          now);
    }
  }

  private static void takeLogin(ManagedGateway stored, LoginStatus login, Instant now) {
    if (stored.renewal() == 0) {
      return;
    }
    if (login.inUse() == stored.renewal() && stored.renewalHash() != null) {
      stored.completeRenewal(now);
      stored.publish(now);
      log(stored, GATEWAY, "login_renewed", "", now);
    } else if (login.next() == stored.renewal() && !login.nextHash().equals(stored.renewalHash())) {
      stored.keepRenewalHash(login.nextHash());
    }
  }

  private static void log(
      ManagedGateway gateway, String actor, String action, String more, Instant now) {
    AuditRow.addAbout(now, actor, gateway.pool(), gateway.asset(), action, more);
  }
}
