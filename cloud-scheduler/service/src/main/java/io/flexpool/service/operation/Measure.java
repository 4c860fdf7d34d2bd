package io.flexpool.service.operation;

import java.util.Locale;

/** What is measured for metrics and for alerts. The metric is named after the constant. */
public enum Measure {
  POOL_GATEWAYS,
  POOL_GATEWAYS_ONLINE,
  POOL_GATEWAYS_UNRELEASED,
  POOL_GATEWAYS_UNSTOPPED,
  POOL_CONTRACTS_FAILING,
  POOL_APPROVALS_WAITING,
  POOL_CONVERSATIONS_STUCK,
  POOL_STOPPED,
  POOL_COMMITTED_KWH,
  POOL_AT_RISK_KWH,
  POOL_PLAN_OVERDUE,
  POOL_PRICES_LATE,
  POOL_REQUESTS_NOT_MET,
  POOL_COMFORT_MINUTES,
  POOL_LOADS_STALE,
  POOL_STATIONS_OVER_LIMIT,
  POOL_STATIONS_AT_RISK,
  OUTBOX_BACKLOG,
  OUTBOX_REFUSED,
  BACKUP_AGE_HOURS,
  DISK_FREE_MEGABYTES;

  String metric() {
    return "flexpool." + name().toLowerCase(Locale.ROOT).replace('_', '.');
  }
}
