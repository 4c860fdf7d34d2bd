package io.flexpool.service.operation.rules;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import java.time.Instant;
import java.util.Optional;

/** What may be done to a day's requests. The plan follows by itself. */
public final class RequestRules {
  /** One place is the standing objective's. */
  private static final int MAX_OTHERS = Agenda.MAX_ITEMS - 1;

  private RequestRules() {}

  /** Adds or changes one. */
  public static DayChange put(DayState day, Agenda.Item item, String actor, Instant now) {
    return DayChange.ofRequests(with(day, item, now), note(day, item, actor));
  }

  /** Empty if it was withdrawn already. */
  public static Optional<DayChange> withdraw(
      PoolState pool, DayState day, String id, String actor, Instant now) {
    return day.request(id)
        .filter(DayRequest::isLive)
        .map(
            request -> {
              PoolDay.requireOpen(day.day().day(), now);
              if (request.isStanding() && pool.objective() != null) {
                throw new ConflictException(
                    "this is the pool's standing objective; change that, or set a request in its"
                        + " place");
              }
              return DayChange.ofRequests(
                  day.with(request.withdrawn()),
                  new LogEntry(actor, "withdraw", day.day().date() + " " + id));
            });
  }

  /** Refuses to act on a request that is no longer as somebody saw it. */
  public static void requireVersion(DayState day, String id, String version) {
    if (day.request(id).filter(request -> request.version().equals(version)).isEmpty()) {
      throw new ConflictException(
          "the request " + id + " was changed or withdrawn meanwhile; look at it again");
    }
  }

  static DayState with(DayState day, Agenda.Item item, Instant now) {
    item.request().requireSlots(day.day().day().slots());
    Checks.require(
        item.station() == null || !item.id().equals(Agenda.MAIN),
        "the main request is the whole pool's; give one for a station an id of its own");
    Optional.ofNullable(item.station())
        .ifPresent(
            station ->
                Checks.require(
                    day.stations().ids().contains(station),
                    "the pool has no station " + Text.quote(station)));
    PoolDay.requireOpen(day.day().day(), now);
    long others =
        day.live().stream()
            .filter(request -> !request.id().equals(Agenda.MAIN) && !request.id().equals(item.id()))
            .count();
    if (others >= MAX_OTHERS && !item.id().equals(Agenda.MAIN)) {
      throw new ConflictException(
          "a day holds " + MAX_OTHERS + " requests besides its main one; withdraw one first");
    }
    return day.with(
        day.request(item.id())
            .map(old -> old.changedTo(item, null))
            .orElseGet(() -> DayRequest.of(item, null)));
  }

  static LogEntry note(DayState day, Agenda.Item item, String actor) {
    return new LogEntry(actor, "request", day.day().date() + " " + RequestJson.write(item));
  }
}
