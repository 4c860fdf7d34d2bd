package io.flexpool.service.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Report;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Message;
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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Validates messages and stores them. Each is acknowledged only once it is stored or refused. */
@Singleton
public class Intake {
  private static final Logger LOG = Logger.getLogger(Intake.class.getName());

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

  /** Stores messages in one transaction, and returns those that were not refused. */
  public List<Message> take(List<Message> messages) throws RedeliveryException {
    List<Runnable> afterwards = new ArrayList<>();
    try {
      List<Message> stored =
          QuarkusTransaction.requiringNew().call(() -> store(messages, afterwards));
      afterwards.forEach(Runnable::run);
      return stored;
    } catch (RuntimeException e) {
      if (messages.size() > 1) {
        // One message may be to blame, or two sessions may have locked each other's rows.
        return takeSingly(messages);
      }
      if (isOutage(e)) {
        throw new RedeliveryException("the database is not available", e);
      }
      meters.counter("flexpool.messages.failed").increment();
      LOG.log(Level.SEVERE, "dropped a message on " + Text.quote(messages.get(0).topic()), e);
      return List.of();
    }
  }

  private List<Message> takeSingly(List<Message> messages) throws RedeliveryException {
    List<Message> stored = new ArrayList<>();
    for (Message message : messages) {
      stored.addAll(take(List.of(message)));
    }
    return stored;
  }

  /** What is to be counted waits in {@code afterwards} for the transaction to succeed. */
  private List<Message> store(List<Message> messages, List<Runnable> afterwards) {
    Map<String, PoolRow.Admission> pools = new HashMap<>();
    List<OfferRow.Received> offers = new ArrayList<>();
    List<Message> stored = new ArrayList<>();
    for (Message message : messages) {
      try {
        Topic topic = Topic.parse(message.topic());
        ZoneId zone =
            pools.computeIfAbsent(topic.pool(), PoolRow::admission).zoneFor(topic.asset());
        switch (topic.kind()) {
          case OFFER -> offers.add(checkOffer(topic, zone, message.payload()));
          case REPORT -> storeReport(topic, Messages.REPORT.decode(message.payload()));
          case STATUS -> storeStatus(topic, message.payload());
          case SETPOINTS, RECEIPT ->
              throw new IllegalStateException("not subscribed to " + topic.name());
        }
        stored.add(message);
        afterwards.add(
            meters.counter("flexpool.messages.accepted", "kind", topic.kind().level())::increment);
      } catch (BadInputException e) {
        afterwards.add(() -> refusals.add("mqtt", message.topic(), e));
      }
    }
    OfferRow.saveUnlessOlder(offers, clock.instant());
    return stored;
  }

  private void storeStatus(Topic topic, byte[] payload) {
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

  private OfferRow.Received checkOffer(Topic topic, ZoneId zone, byte[] payload) {
    Offer offer = Messages.OFFER.decode(payload);
    topic.requireAsset(offer.asset());
    LocalDay day = new LocalDay(offer.day().date(), zone);
    PoolDay.requireOpen(day, clock.instant());
    if (!day.start().equals(offer.day().start()) || day.slots() != offer.day().slots()) {
      throw new BadInputException(
          Fault.WRONG_TIME,
          "zone is " + offer.day().zone() + ", but the pool's days are in " + zone);
    }
    requireNotAhead("issued_at", offer.issuedAt());
    return new OfferRow.Received(topic.pool(), offer, new String(payload, UTF_8));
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
