package io.flexpool.service.cycle;

import io.flexpool.message.Topic;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.GatewayLogins;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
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
 * reaches it. Callers hold the pool's lock.
 */
@Singleton
public class LockOuts {
  /** How long a gateway may take to confirm. */
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Repairs repairs;
  private final Presence presence;
  private final Clock clock;

  LockOuts(Repairs repairs, Presence presence, Clock clock) {
    this.repairs = repairs;
    this.presence = presence;
    this.clock = clock;
  }

  public void revoke(PoolRow pool, String asset, boolean immediately) {
    GatewayLogins.revoke(pool.id, asset, clock.instant());
    replaceLogin(pool, asset, null, immediately);
  }

  /** Unless {@code immediately}, the old login lasts until the release is confirmed. */
  public void replaceLogin(
      PoolRow pool, String asset, @Nullable String nextHash, boolean immediately) {
    Instant now = clock.instant();
    List<ActivationRow> open =
        ActivationRow.open(pool.today(now), now).stream()
            .filter(row -> row.asset.equals(asset))
            .toList();
    Optional<Instant> steeredUntil =
        Stream.concat(open.stream().map(row -> row.endAt), unconfirmedUntil(pool, asset).stream())
            .filter(now::isBefore)
            .max(Comparator.naturalOrder());

    GatewayLogins.scheduleLockOut(
        pool.id, asset, immediately || steeredUntil.isEmpty() ? now : now.plus(PATIENCE), nextHash);
    if (steeredUntil.isPresent()) {
      repairs.withdraw(pool, open, "release");
      GatewayLogins.awaitRelease(
          pool.id, asset, SetpointsQueue.queue(pool, Set.of(asset), now), steeredUntil.get());
    }
    advance(pool);
  }

  void advance(PoolRow pool) {
    Instant now = clock.instant();
    GatewayLogins.lockOutDue(pool.id, now)
        .forEach(asset -> AuditRow.add(now, Supervisor.ACTOR, pool.id, "lock_out", asset));
    Set<String> back = GatewayLogins.readmit(pool.id);
    if (!back.isEmpty()) {
      SetpointsQueue.queue(pool, back, now);
    }
  }

  /** A gateway that has not confirmed its last setpoints may hold any that came before. */
  private Optional<Instant> unconfirmedUntil(PoolRow pool, String asset) {
    GatewayRow gateway = presence.fleet(pool.id).get(asset).orElseThrow();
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
