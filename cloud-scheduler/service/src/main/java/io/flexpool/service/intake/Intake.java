package io.flexpool.service.intake;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Report;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.RedeliveryException;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.narayana.jta.QuarkusTransactionException;
import jakarta.inject.Singleton;
import jakarta.transaction.RollbackException;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;

/** Validates a message and stores it. It is acknowledged only once it is stored or refused. */
@Singleton
public class Intake {
  /** An offer from further in the future would outrank every correct one after it. */
  private static final Duration MAX_CLOCK_LEAD = Duration.ofMinutes(15);

  private final Refusals refusals;
  private final MeterRegistry meters;
  private final Clock clock;

  Intake(Refusals refusals, MeterRegistry meters, Clock clock) {
    this.refusals = refusals;
    this.meters = meters;
    this.clock = clock;
  }

  /** Returns the message's topic if it was stored. */
  public Optional<Topic> take(String name, byte[] payload) throws RedeliveryException {
    try {
      Topic topic = Topic.parse(name);
      QuarkusTransaction.requiringNew().run(() -> store(topic, payload));
      meters.counter("flexpool.messages.accepted", "kind", topic.kind().level()).increment();
      return Optional.of(topic);
    } catch (BadInputException e) {
      refusals.add("mqtt", name, e);
      return Optional.empty();
    } catch (RuntimeException e) {
      if (isOutage(e)) {
        throw new RedeliveryException("the database is not available", e);
      }
      meters.counter("flexpool.messages.failed").increment();
      throw e;
    }
  }

  private void store(Topic topic, byte[] payload) {
    ZoneId zone = PoolRow.zoneFor(topic.pool(), topic.asset());
    switch (topic.kind()) {
      case OFFER -> storeOffer(topic, zone, Messages.OFFER.decode(payload));
      case REPORT -> storeReport(topic, Messages.REPORT.decode(payload));
      case STATUS -> {
        // An empty payload is how MQTT clears a retained message.
        Status status =
            payload.length == 0 ? Status.offline(topic.asset()) : Messages.STATUS.decode(payload);
        topic.requireAsset(status.asset());
        GatewayRow.save(topic.pool(), status, clock.instant());
        if (status.online()) {
          OutboxRow.sendAgainIfNewer(
              new Topic(topic.pool(), topic.asset(), Topic.Kind.SETPOINTS).name(),
              status.revision(),
              clock.instant());
        }
      }
      case SETPOINTS, RECEIPT ->
          throw new IllegalStateException("not subscribed to " + topic.name());
    }
  }

  private void storeOffer(Topic topic, ZoneId zone, Offer offer) {
    topic.requireAsset(offer.asset());
    LocalDay day = new LocalDay(offer.day().date(), zone);
    PoolDay.requireOpen(day, clock.instant());
    if (!day.start().equals(offer.day().start()) || day.slots() != offer.day().slots()) {
      throw new BadInputException(
          Fault.WRONG_TIME,
          "zone is " + offer.day().zone() + ", but the pool's days are in " + zone);
    }
    requireNotAhead("issued_at", offer.issuedAt());
    OfferRow.saveUnlessOlder(topic.pool(), offer, clock.instant());
  }

  private void storeReport(Topic topic, Report report) {
    topic.requireAsset(report.asset());
    report
        .slots()
        .forEach(
            slot -> requireNotAhead("the end of a reported slot", Slots.plus(slot.start(), 1)));
    SlotReportRow.saveUnlessKnown(topic.pool(), report);
  }

  private void requireNotAhead(String field, Instant time) {
    if (time.isAfter(clock.instant().plus(MAX_CLOCK_LEAD))) {
      throw new BadInputException(
          Fault.WRONG_TIME, field + " is " + time + ", in the future; check the gateway's clock");
    }
  }

  /** SQL states 22 and 23 blame the data, and would fail again. Other database errors can pass. */
  private static boolean isOutage(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SQLException sql) {
        return !String.valueOf(sql.getSQLState()).matches("2[23].*");
      }
      if (cause instanceof RollbackException || cause instanceof QuarkusTransactionException) {
        return true;
      }
    }
    return false;
  }
}
