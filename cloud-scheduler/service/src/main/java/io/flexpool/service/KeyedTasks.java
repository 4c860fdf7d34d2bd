package io.flexpool.service;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;

/** Runs tasks side by side, but only one of each name at a time. */
public final class KeyedTasks implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(KeyedTasks.class.getName());

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<String> busy = ConcurrentHashMap.newKeySet();

  /** It does nothing while one of that name is running. A failure is logged. */
  public void start(String name, Runnable task) {
    if (busy.add(name)) {
      threads.execute(
          () -> {
            try {
              task.run();
            } catch (RuntimeException e) {
              LOG.warning(name + " failed and will be tried again: " + e);
            } finally {
              busy.remove(name);
            }
          });
    }
  }

  /** Interrupts the tasks, and gives them a moment to end their transactions. */
  @Override
  public void close() {
    threads.shutdownNow();
    try {
      if (!threads.awaitTermination(1, TimeUnit.SECONDS)) {
        LOG.warning("stopping although these are running: " + busy);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
