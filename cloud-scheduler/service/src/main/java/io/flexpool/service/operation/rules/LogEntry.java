package io.flexpool.service.operation.rules;

/** A line for the audit trail. */
public record LogEntry(String actor, String action, String detail) {
  /** The actor of all that nobody asked for. */
  public static final String SCHEDULER = "scheduler";
}
