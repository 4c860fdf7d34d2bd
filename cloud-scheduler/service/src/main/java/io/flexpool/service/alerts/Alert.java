package io.flexpool.service.alerts;

import static io.flexpool.service.operation.Measure.BACKUP_AGE_HOURS;
import static io.flexpool.service.operation.Measure.DISK_FREE_MEGABYTES;
import static io.flexpool.service.operation.Measure.OUTBOX_BACKLOG;
import static io.flexpool.service.operation.Measure.OUTBOX_REFUSED;
import static io.flexpool.service.operation.Measure.POOL_APPROVALS_WAITING;
import static io.flexpool.service.operation.Measure.POOL_AT_RISK_KWH;
import static io.flexpool.service.operation.Measure.POOL_COMFORT_MINUTES;
import static io.flexpool.service.operation.Measure.POOL_COMMITTED_KWH;
import static io.flexpool.service.operation.Measure.POOL_CONTRACTS_FAILING;
import static io.flexpool.service.operation.Measure.POOL_GATEWAYS;
import static io.flexpool.service.operation.Measure.POOL_GATEWAYS_ONLINE;
import static io.flexpool.service.operation.Measure.POOL_GATEWAYS_UNRELEASED;
import static io.flexpool.service.operation.Measure.POOL_GATEWAYS_UNSTOPPED;
import static io.flexpool.service.operation.Measure.POOL_PLAN_OVERDUE;
import static io.flexpool.service.operation.Measure.POOL_PRICES_LATE;
import static io.flexpool.service.operation.Measure.POOL_REQUESTS_NOT_MET;
import static io.flexpool.service.operation.Measure.POOL_STOPPED;

import io.flexpool.service.operation.Measure;
import java.time.Duration;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** What a person is told of. deploy/monitoring has the same rules for Prometheus. */
public enum Alert {
  DATABASE_DOWN(
      0,
      "The database does not work",
      "Nothing is planned or stored. The emergency stop still works. Look at the service's log, and"
          + " at its disk."),
  BROKER_DOWN(
      5,
      "The broker cannot be reached",
      "Gateways get no setpoints, and no emergency stop. Look at the broker."),
  SETPOINTS_STUCK(
      5,
      "Setpoints are not reaching the broker",
      "Look at the service's log, and at the broker's."),
  MESSAGE_REFUSED(
      0,
      "The broker refuses a message",
      "It is set aside and tried again. The page Alerts names its topic. Check the broker's limit"
          + " of size and its rights."),
  DISK_LOW(0, "The disk has less than 500 MB free", "Free some, or the database will stop."),
  BACKUP_OVERDUE(
      60, "No backup has been made for two days", "Look at \"journalctl -u flexpool-backup\"."),
  STOP_UNCONFIRMED(
      1,
      "Not all gateways have confirmed the emergency stop",
      "The dashboard names them. Call their households."),
  GATEWAY_NOT_RELEASED(
      15,
      "A gateway was locked out while it may still steer",
      "The page Gateways names it. Call its household."),
  PLAN_OVERDUE(
      15,
      "Tomorrow has no plan, though its gate has passed",
      "Tomorrow's page says what is missing."),
  COMMITMENT_AT_RISK(
      5,
      "Over 5% of today's commitment has no building",
      "Look at today's page, and warn whoever counts on it."),
  CONTRACT_FAILING(10, "A grid operator cannot be reached", "The page Grid has the cause."),
  APPROVAL_WAITING(1, "A grid operator's request needs approval", "Decide on the page Grid."),
  CONVERSATION_STUCK(
      1,
      "A message to a grid operator was not delivered",
      "Send it again, or give it up, on the page Grid."),
  REQUEST_NOT_MET(
      5,
      "A request or the standing objective is not met",
      "The day's page says which, and by how much."),
  PRICES_LATE(
      120,
      "Tomorrow has no prices",
      "Upload them. Tomorrow's page says why they were not fetched."),
  LOAD_STALE(
      5,
      "A load has no readings that can be believed",
      "Plans go on with a wider margin, and without feedback. The page Load names it. Look at its"
          + " meter, and at what sends the readings."),
  STATION_OVER_LIMIT(
      0,
      "A station's load has been over its limit for a quarter of an hour",
      "Its homes could not make up for it. The page Load names it."),
  STATION_AT_RISK(
      20,
      "A station is expected to pass its limit today",
      "The plan has too few homes behind it. The page Load names it, and shows when."),
  HOMES_UNCOMFORTABLE(15, "Homes are outside their comfort bands", "Today's page lists them."),
  GATEWAYS_OFFLINE(30, "Over 10% of the gateways are offline", "The page Gateways lists them."),
  POOL_STOPPED_LONG(60, "The emergency stop is still on", "Resume the pool once all is well.");

  private final int delayMinutes;
  private final String summary;
  private final String advice;

  Alert(int delayMinutes, String summary, String advice) {
    this.delayMinutes = delayMinutes;
    this.summary = summary;
    this.advice = advice;
  }

  /** For how long its condition must hold before anybody is told. */
  Duration delay() {
    return Duration.ofMinutes(delayMinutes);
  }

  public String summary() {
    return summary;
  }

  public String advice() {
    return advice;
  }

  /** For one pool, or for the service. A measure that does not apply is NaN, and raises nothing. */
  boolean holds(Map<Measure, Double> measures, boolean brokerDown) {
    ToDoubleFunction<Measure> of = measure -> measures.getOrDefault(measure, Double.NaN);
    return switch (this) {
      case DATABASE_DOWN -> false;
      case BROKER_DOWN -> brokerDown && measures.containsKey(OUTBOX_BACKLOG);
      case SETPOINTS_STUCK -> !brokerDown && of.applyAsDouble(OUTBOX_BACKLOG) > 0;
      case MESSAGE_REFUSED -> of.applyAsDouble(OUTBOX_REFUSED) > 0;
      case DISK_LOW -> of.applyAsDouble(DISK_FREE_MEGABYTES) < 500;
      case BACKUP_OVERDUE -> of.applyAsDouble(BACKUP_AGE_HOURS) > 48;
      case STOP_UNCONFIRMED -> of.applyAsDouble(POOL_GATEWAYS_UNSTOPPED) > 0;
      case GATEWAY_NOT_RELEASED -> of.applyAsDouble(POOL_GATEWAYS_UNRELEASED) > 0;
      case PLAN_OVERDUE -> of.applyAsDouble(POOL_PLAN_OVERDUE) > 0;
      case COMMITMENT_AT_RISK ->
          of.applyAsDouble(POOL_AT_RISK_KWH) > 0.05 * of.applyAsDouble(POOL_COMMITTED_KWH);
      case CONTRACT_FAILING -> of.applyAsDouble(POOL_CONTRACTS_FAILING) > 0;
      case APPROVAL_WAITING -> of.applyAsDouble(POOL_APPROVALS_WAITING) > 0;
      case CONVERSATION_STUCK -> of.applyAsDouble(Measure.POOL_CONVERSATIONS_STUCK) > 0;
      case REQUEST_NOT_MET -> of.applyAsDouble(POOL_REQUESTS_NOT_MET) > 0;
      case PRICES_LATE -> of.applyAsDouble(POOL_PRICES_LATE) > 0;
      case LOAD_STALE -> of.applyAsDouble(Measure.POOL_LOADS_STALE) > 0;
      case STATION_OVER_LIMIT -> of.applyAsDouble(Measure.POOL_STATIONS_OVER_LIMIT) > 0;
      case STATION_AT_RISK -> of.applyAsDouble(Measure.POOL_STATIONS_AT_RISK) > 0;
      case HOMES_UNCOMFORTABLE -> of.applyAsDouble(POOL_COMFORT_MINUTES) > 30;
      case GATEWAYS_OFFLINE ->
          of.applyAsDouble(POOL_GATEWAYS_ONLINE) < 0.9 * of.applyAsDouble(POOL_GATEWAYS);
      case POOL_STOPPED_LONG -> of.applyAsDouble(POOL_STOPPED) > 0;
    };
  }
}
