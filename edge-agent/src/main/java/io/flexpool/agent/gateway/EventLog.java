package io.flexpool.agent.gateway;

import io.flexpool.message.Diagnosis;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.logging.Logger;

/**
 * What has recently happened on a gateway. The operator may read it, so no text holds a reading of
 * the room.
 */
final class EventLog {
  private static final Logger LOG = Logger.getLogger(EventLog.class.getName());

  /** A fault that comes and goes must not wear the card out. */
  private static final Duration WRITE_EVERY = Duration.ofMinutes(15);

  private final Memory memory;
  private final Supplier<Instant> now;
  private final Deque<Diagnosis.Event> events;
  private final Map<String, String> states = new HashMap<>();
  private Instant writtenAt = Instant.EPOCH;
  private boolean changed;

  EventLog(Memory memory, Supplier<Instant> now) {
    this.memory = memory;
    this.now = now;
    this.events = new ArrayDeque<>(memory.events());
  }

  /** It also goes to the gateway's own log. */
  void add(String text) {
    LOG.info(text);
    events.add(new Diagnosis.Event(now.get().truncatedTo(ChronoUnit.SECONDS), text));
    while (events.size() > Diagnosis.MAX_EVENTS) {
      events.remove();
    }
    changed = true;
  }

  /** Adds the text if it is not the last that was said of its subject. */
  void addIfChanged(String subject, String text) {
    if (!text.equals(states.put(subject, text))) {
      add(text);
    }
  }

  /** Oldest first. */
  List<Diagnosis.Event> recent() {
    return List.copyOf(events);
  }

  void writeIfDue() {
    if (Duration.between(writtenAt, now.get()).abs().compareTo(WRITE_EVERY) >= 0) {
      write();
    }
  }

  void write() {
    if (changed) {
      memory.keepEvents(recent());
      writtenAt = now.get();
      changed = false;
    }
  }
}
