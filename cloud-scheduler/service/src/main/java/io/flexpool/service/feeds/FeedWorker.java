package io.flexpool.service.feeds;

import io.flexpool.service.Job;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.Pools;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs the downloads beside the pools' loop, so that a server which hangs holds up no plan. */
@Singleton
class FeedWorker {
  private static final Logger LOG = Logger.getLogger(FeedWorker.class.getName());

  private final Pools pools;
  private final Forecasts forecasts;
  private final DayPrices prices;

  FeedWorker(Pools pools, Forecasts forecasts, DayPrices prices) {
    this.pools = pools;
    this.forecasts = forecasts;
    this.prices = prices;
  }

  @Job
  @Scheduled(
      every = "${flexpool.planning.every:2s}",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
      skipExecutionIf = DatabaseHealth.class)
  void fetchWeather() {
    pools.ids().forEach(pool -> attempt("weather of " + pool, () -> forecasts.fetchDue(pool)));
  }

  @Job
  @Scheduled(
      every = "${flexpool.planning.every:2s}",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
      skipExecutionIf = DatabaseHealth.class)
  void fetchPrices() {
    attempt("prices", prices::fetchDue);
  }

  private void attempt(String feed, Runnable fetch) {
    try {
      pools.unlessBusy("fetch " + feed, fetch);
    } catch (RuntimeException e) {
      LOG.log(Level.SEVERE, "fetching the " + feed + " failed and will be tried again", e);
    }
  }
}
