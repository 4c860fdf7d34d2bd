package io.flexpool.service;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduler;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Lets jobs end before a shutdown takes the database from them. Quarkus does not wait for them, and
 * a transaction that is open at its shutdown can keep the process from ending.
 */
@Singleton
class RunningJobs {
  private static final Logger LOG = Logger.getLogger(RunningJobs.class.getName());

  /** Docker kills a container ten seconds after it has asked it to stop. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final AtomicInteger running = new AtomicInteger();

  /** It comes first, since jobs need what the other observers close. */
  void awaitEnd(@Observes @Priority(0) ShutdownEvent event, Scheduler scheduler)
      throws InterruptedException {
    scheduler.pause();
    long end = System.nanoTime() + PATIENCE.toNanos();
    // A job that was due a moment ago may not have counted itself yet.
    do {
      Thread.sleep(50);
    } while (running.get() > 0 && System.nanoTime() < end);
    if (running.get() > 0) {
      LOG.warning("stopping although jobs are running; what they have not committed is done again");
    }
  }

  @Job
  @Interceptor
  @Priority(Interceptor.Priority.PLATFORM_BEFORE)
  static class Counter {
    private final RunningJobs jobs;

    Counter(RunningJobs jobs) {
      this.jobs = jobs;
    }

    @AroundInvoke
    @Nullable Object count(InvocationContext call) throws Exception {
      jobs.running.incrementAndGet();
      try {
        return call.proceed();
      } finally {
        jobs.running.decrementAndGet();
      }
    }
  }
}
