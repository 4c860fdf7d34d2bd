package io.flexpool.service.gateways;

import io.flexpool.message.Topic;
import io.flexpool.service.operation.rules.LogEntry;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.Reconciler;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.GatewayLogins;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.LockedPool;
import io.flexpool.service.storage.ManagedGateway;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ends a gateway's login, but releases it first: once it is locked out, not even the emergency stop
 * reaches it.
 */
@Singleton
public class CredentialRevocation {
  /** How long a gateway may take to confirm. */
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Reconciler reconciler;
  private final Pools pools;
  private final Clock clock;

  CredentialRevocation(Reconciler reconciler, Pools pools, Clock clock) {
    this.reconciler = reconciler;
    this.pools = pools;
    this.clock = clock;
  }

  public void revoke(LockedPool pool, String asset, boolean immediately) {
    GatewayLogins.revoke(pool.row().id, asset, clock.instant());
    replaceLogin(pool, asset, null, immediately);
  }

  /** Unless {@code immediately}, the old login lasts until the release is confirmed. */
  public void replaceLogin(
      LockedPool pool, String asset, @Nullable String nextHash, boolean immediately) {
    String id = pool.row().id;
    Instant now = clock.instant();
    Optional<Instant> unconfirmedUntil = unconfirmedUntil(pool, asset);
    Optional<Instant> steeredUntil =
        Stream.concat(
                reconciler.release(pool, asset).stream().map(booking -> booking.activation().end()),
                unconfirmedUntil.stream())
            .filter(now::isBefore)
            .max(Comparator.naturalOrder());

    ManagedGateway.locked(id, asset)
        .filter(gateway -> gateway.renewal() != 0)
        .ifPresent(
            gateway -> {
              gateway.cancelRenewal();
              gateway.publish(now);
            });
    GatewayLogins.scheduleLockOut(
        id, asset, immediately || steeredUntil.isEmpty() ? now : now.plus(PATIENCE), nextHash);
    steeredUntil.ifPresent(
        until -> GatewayLogins.awaitRelease(id, asset, pool.tell(Set.of(asset)), until));
    advance(pool);
  }

  /**
   * Ends the logins that are due, and counts again on the gateways that are back under a new one.
   */
  public void advance(String pool) {
    if (pools.snapshot(pool, unused -> GatewayLogins.anyEnding(pool))) {
      pools.change(pool, this::advance);
    }
  }

  private void advance(LockedPool pool) {
    GatewayLogins.lockOutDue(pool.row().id, clock.instant())
        .forEach(
            asset ->
                AuditRow.addAbout(
                    clock.instant(), LogEntry.SCHEDULER, pool.row().id, asset, "lock_out", ""));
    Set<String> back = GatewayLogins.readmit(pool.row().id);
    if (!back.isEmpty()) {
      pool.tell(back);
    }
  }

  /** A gateway that has not confirmed its last setpoints may hold any that came before. */
  private Optional<Instant> unconfirmedUntil(LockedPool held, String asset) {
    PoolRow pool = held.row();
    GatewayRow gateway = held.fleet().get(asset).orElseThrow();
    Instant horizon = pool.today(clock.instant()).day().plusDays(PoolDay.MAX_DAYS_AHEAD).end();
    return Optional.ofNullable(gateway.steeredUntil())
        .or(
            () ->
                OutboxRow.<OutboxRow>findByIdOptional(
                        new Topic(pool.id, asset, Topic.Kind.SETPOINTS).name())
                    .filter(row -> row.revision > gateway.revision() && !row.payload.isEmpty())
                    .map(row -> Collections.min(List.of(row.expiresAt, horizon))));
  }
}
