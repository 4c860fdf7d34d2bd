package io.flexpool.service.intake;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.service.Job;
import io.flexpool.service.storage.RefusalRow;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.logging.Logger;

/**
 * Counts and logs refused input, and keeps the latest cases. A flood of them costs one write and
 * 100 lines a second.
 */
@Singleton
public class Refusals {
  private static final Logger LOG = Logger.getLogger(Refusals.class.getName());
  private static final int MAX_WAITING = 100;

  private final MeterRegistry meters;
  private final Clock clock;
  private final Deque<RefusalRow> waiting = new ArrayDeque<>();
  private final Object storing = new Object();

  Refusals(MeterRegistry meters, Clock clock) {
    this.meters = meters;
    this.clock = clock;
  }

  /** {@code source} is "mqtt" or "rest", and {@code place} the topic or the route. */
  public synchronized void add(String source, String place, BadInputException refusal) {
    String cause = refusal.fault().label();
    if (waiting.size() < MAX_WAITING) {
      LOG.warning("refused " + Text.quote(place) + " (" + cause + "): " + refusal.getMessage());
    }
    waiting.add(
        new RefusalRow(
            clock.instant(),
            Text.printable(place.substring(0, Math.min(place.length(), 200))),
            cause,
            Text.printable(refusal.getMessage())));
    if (waiting.size() > MAX_WAITING) {
      waiting.remove();
    }
    meters.counter("flexpool.input.refused", "source", source, "cause", cause).increment();
  }

  /** Stores those that are waiting. */
  @Job
  @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  public void flush() {
    synchronized (storing) {
      List<RefusalRow> rows = takeWaiting();
      try {
        if (!rows.isEmpty()) {
          QuarkusTransaction.requiringNew()
              .run(
                  () -> {
                    RefusalRow.persist(rows);
                    RefusalRow.keepLatest();
                  });
        }
      } catch (RuntimeException e) {
        LOG.warning(rows.size() + " refusals are only in this log: " + e.getMessage());
      }
    }
  }

  void stop(@Observes ShutdownEvent event) {
    flush();
  }

  private synchronized List<RefusalRow> takeWaiting() {
    List<RefusalRow> rows = List.copyOf(waiting);
    waiting.clear();
    return rows;
  }
}
