package io.flexpool.service.storage;

import io.flexpool.message.Activation;
import io.flexpool.message.Messages;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Topic;
import io.flexpool.planner.diary.Booking;
import io.flexpool.service.operation.rules.PoolDay;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Queues, for each of some assets, all that it is still to do. */
final class SetpointsQueue {
  /** A stop must still reach a gateway that comes back much later. */
  private static final Duration STOP_LIFE = Duration.ofDays(366);

  private SetpointsQueue() {}

  /** Returns the revision. */
  static long queue(PoolRow pool, Set<String> assets, long leastRevision, Instant now) {
    PoolDay today = pool.today(now);
    Map<String, List<Activation>> open =
        ActivationRow.open(today, assets, now).stream()
            .collect(
                Collectors.groupingBy(
                    Booking::asset, Collectors.mapping(Booking::activation, Collectors.toList())));
    Set<String> released = GatewayLogins.released(pool.id);
    long revision = Math.max(OutboxRow.nextRevision(now), Math.max(leastRevision, pool.stopOrder));
    List<OutboxRow.Letter> letters = new ArrayList<>();
    for (String asset : new TreeSet<>(assets)) {
      String topic = new Topic(pool.id, asset, Topic.Kind.SETPOINTS).name();
      letters.add(
          new OutboxRow.Letter(
              topic,
              topic,
              Messages.SETPOINTS.write(
                  new Setpoints(
                      asset,
                      revision,
                      now,
                      pool.stopped ? List.of() : open.getOrDefault(asset, List.of()),
                      pool.stopped || released.contains(asset)))));
    }
    OutboxRow.put(
        letters,
        revision,
        pool.stopped ? now.plus(STOP_LIFE) : today.day().plusDays(PoolDay.MAX_DAYS_AHEAD).end());
    return revision;
  }
}
