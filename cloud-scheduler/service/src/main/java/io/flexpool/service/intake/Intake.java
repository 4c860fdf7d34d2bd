package io.flexpool.service.intake;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.message.Diagnosis;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Report;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Message;
import io.flexpool.mqtt.RedeliveryException;
import io.flexpool.service.RateLimit;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ChangedDays;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.GatewayStatuses;
import io.flexpool.service.storage.OfferCache;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Validates messages and stores them. Each is acknowledged only once it is stored or refused. */
@Singleton
public class Intake {
  private static final Logger LOG = Logger.getLogger(Intake.class.getName());

  /** An offer from further in the future would outrank every correct one after it. */
  private static final Duration MAX_CLOCK_LEAD = Duration.ofMinutes(15);

  /** The month before the present one may still be settled. */
  private static final int MAX_REPORT_AGE_DAYS = 62;

  /** On each topic. It covers what a gateway sends again after an outage. */
  private static final int PER_HOUR = 600;

  private final RateLimit rate = new RateLimit(PER_HOUR);
  private final OfferCache cache;
  private final Refusals refusals;
  private final MeterRegistry meters;
  private final Clock clock;

  Intake(OfferCache cache, Refusals refusals, MeterRegistry meters, Clock clock) {
    this.cache = cache;
    this.refusals = refusals;
    this.meters = meters;
    this.clock = clock;
  }

  /** Stores messages in one transaction, and returns those that were not refused. */
  public List<Message> take(List<Message> messages) throws RedeliveryException {
    List<Runnable> afterwards = new ArrayList<>();
    List<String> counted = new ArrayList<>();
    try {
      List<Message> stored =
          QuarkusTransaction.requiringNew().call(() -> store(messages, counted, afterwards));
      afterwards.forEach(Runnable::run);
      return stored;
    } catch (RuntimeException e) {
      counted.forEach(rate::takeBack);
      if (messages.size() > 1) {
        // One message may be to blame, or two sessions may have locked each other's rows.
        return takeSingly(messages);
      }
      if (DatabaseHealth.isOutage(e)) {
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

  /**
   * Metrics and refusals wait in {@code afterwards} for the transaction to succeed. {@code counted}
   * gets the topics that have used up some of their rate.
   */
  private List<Message> store(
      List<Message> messages, List<String> counted, List<Runnable> afterwards) {
    Map<String, PoolRow.Admission> pools = new HashMap<>();
    List<OfferRow.Received> offers = new ArrayList<>();
    Map<String, Set<String>> heard = new HashMap<>();
    Map<String, Set<LocalDay>> reported = new HashMap<>();
    List<Message> stored = new ArrayList<>();
    Instant now = clock.instant();
    for (Message message : messages) {
      try {
        Topic topic = Topic.parse(message.topic());
        // An empty payload is how MQTT clears a retained message.
        if (topic.kind() == Topic.Kind.STATUS && message.payload().length == 0) {
          GatewayStatuses.clear(topic, now);
          continue;
        }
        rate.count(message.topic(), now);
        counted.add(message.topic());
        PoolRow.Admission pool = pools.computeIfAbsent(topic.pool(), PoolRow::admission);
        switch (topic.kind()) {
          case OFFER ->
              offers.add(checkOffer(topic, pool.zoneFor(topic.asset()), message.payload()));
          case REPORT ->
              reported
                  .computeIfAbsent(topic.pool(), unused -> new HashSet<>())
                  .addAll(storeReport(topic, pool, message.payload(), afterwards));
          case STATUS -> storeStatus(topic, pool, message);
          case DIAGNOSIS -> storeDiagnosis(topic, pool, message.payload());
          case SETPOINTS, RECEIPT, FEEDBACK, MANAGEMENT ->
              throw new IllegalStateException("not subscribed to " + topic.name());
        }
        if (!message.retained()) {
          heard.computeIfAbsent(topic.pool(), unused -> new HashSet<>()).add(topic.asset());
        }
        stored.add(message);

        afterwards.add(
            meters.counter("flexpool.messages.accepted", "kind", topic.kind().level())::increment);
      } catch (BadInputException e) {
        afterwards.add(() -> refusals.add("mqtt", message.topic(), e));
      }
    }
    OfferRow.saveUnlessOlder(offers, now);
    afterwards.add(() -> offers.forEach(cache::keep));
    heard.forEach((pool, assets) -> GatewayStatuses.heard(pool, assets, now));
    reported.forEach((pool, days) -> days.forEach(day -> ChangedDays.mark(pool, day, now)));
    return stored;
  }

  private void storeStatus(Topic topic, PoolRow.Admission pool, Message message) {
    Status status = Messages.STATUS.decode(message.payload());
    topic.requireAsset(status.asset());
    if (!pool.isRevoked(topic.asset())) {
      GatewayStatuses.save(topic.pool(), status, message.retained(), clock.instant());
      Optional.ofNullable(status.details())
          .filter(unused -> status.online())
          .ifPresent(details -> ManagementAnswers.take(topic, details, clock.instant()));
    } else if (!GatewayStatuses.confirmRelease(topic.pool(), status) && !message.retained()) {
      throw PoolRow.Admission.revoked(topic.asset());
    }
    if (status.online()) {
      OutboxRow.sendAgainIfNewer(
          new Topic(topic.pool(), topic.asset(), Topic.Kind.SETPOINTS).name(),
          status.revision(),
          clock.instant());
    }
  }

  private void storeDiagnosis(Topic topic, PoolRow.Admission pool, byte[] payload) {
    Diagnosis diagnosis = Messages.DIAGNOSIS.decode(payload);
    topic.requireAsset(diagnosis.asset());
    if (pool.isRevoked(topic.asset())) {
      throw PoolRow.Admission.revoked(topic.asset());
    }
    ManagementAnswers.take(topic, diagnosis, clock.instant());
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
    return OfferRow.Received.of(topic.pool(), offer, payload);
  }

  /** Returns the days that it has changed. */
  private List<LocalDay> storeReport(
      Topic topic, PoolRow.Admission pool, byte[] payload, List<Runnable> afterwards) {
    ZoneId zone = pool.zoneFor(topic.asset());
    Report report = Messages.REPORT.decode(payload);
    topic.requireAsset(report.asset());
    report
        .slots()
        .forEach(
            slot -> requireNotAhead("the end of a reported slot", Slots.plus(slot.start(), 1)));
    Instant oldest = clock.instant().minus(Duration.ofDays(MAX_REPORT_AGE_DAYS));
    List<SlotReport> recent =
        report.slots().stream().filter(slot -> !slot.start().isBefore(oldest)).toList();
    if (recent.size() < report.slots().size()) {
      BadInputException tooOld =
          new BadInputException(
              Fault.WRONG_TIME,
              (report.slots().size() - recent.size())
                  + " of its slots are more than "
                  + MAX_REPORT_AGE_DAYS
                  + " days old; check the gateway's clock");
      if (recent.isEmpty()) {
        throw tooOld;
      }
      afterwards.add(() -> refusals.add("mqtt", topic.name(), tooOld));
    }
    // A gateway that has changed hands may still hold slots of its former household.
    List<SlotReport> own =
        recent.stream().filter(slot -> pool.isOfItsHousehold(topic.asset(), slot.start())).toList();
    return !own.isEmpty()
            && SlotReportRow.saveUnlessKnown(topic.pool(), new Report(report.asset(), own))
        ? own.stream().map(slot -> LocalDay.containing(slot.start(), zone)).distinct().toList()
        : List.of();
  }

  private void requireNotAhead(String field, Instant time) {
    if (time.isAfter(clock.instant().plus(MAX_CLOCK_LEAD))) {
      throw new BadInputException(
          Fault.WRONG_TIME, field + " is " + time + ", in the future; check the gateway's clock");
    }
  }
}
