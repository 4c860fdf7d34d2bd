package io.flexpool.service.storage;

import io.flexpool.input.Checks;

/** Locks that hold across all replicas, until the caller's transaction ends. */
public final class Locks {
  private Locks() {}

  static void pool(String pool) {
    Sql.lock("pool " + Checks.id("pool", pool));
  }

  /** On a pool's balances, payments and months. */
  public static void settlement(String pool) {
    Sql.lock("books " + pool);
  }

  /** On the messages that a contract receives. */
  public static void inbox(long contract) {
    Sql.lock("inbox " + contract);
  }

  /** On publishing. Returns false at once if another has it. */
  public static boolean tryOutbox() {
    return Sql.tryLock("outbox");
  }

  public static void accounts() {
    Sql.lock("accounts");
  }
}
