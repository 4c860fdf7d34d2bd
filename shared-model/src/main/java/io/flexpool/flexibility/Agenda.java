package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All that is asked of a pool for one day: firm requests first, and then by priority. */
public record Agenda(List<Item> items) {
  public static final int MAX_ITEMS = 20;

  /** The id of a request that was given none. */
  public static final String MAIN = "main";

  public static final int USUAL_PRIORITY = 100;
  public static final int LAST_PRIORITY = 1000;

  /**
   * A request.
   *
   * @param priority 0 is the highest
   * @param station the one whose homes alone are to serve it; null for the whole pool
   */
  public record Item(String id, int priority, Request request, @Nullable String station) {
    public Item {
      Checks.id("id", id);
      Checks.within("priority", priority, 0, LAST_PRIORITY);
      if (station != null) {
        Checks.id("station", station);
        Checks.require(
            request.kind() != Request.Kind.COST,
            "a request for the lowest cost is the whole pool's, and cannot name a station");
      }
    }

    public Item(String id, int priority, Request request) {
      this(id, priority, request, null);
    }
  }

  public Agenda {
    Checks.length("the day's requests", items.size(), 1, MAX_ITEMS);
    Checks.require(
        items.stream().map(Item::id).distinct().count() == items.size(),
        "two requests have the same id");
    int slots = items.get(0).request.slots();
    items.forEach(item -> item.request.requireSlots(slots));
    items =
        items.stream()
            .sorted(
                Comparator.comparing((Item item) -> !item.request.isFirm())
                    .thenComparingInt(Item::priority)
                    .thenComparing(Item::id))
            .toList();
  }

  public static Agenda of(Request request) {
    return new Agenda(List.of(new Item(MAIN, USUAL_PRIORITY, request)));
  }

  /** For a day whose requests were all withdrawn. */
  public static Agenda nothing(int slots) {
    return new Agenda(
        List.of(
            new Item(
                "nothing-asked",
                LAST_PRIORITY,
                new Request.Follow(SlotValues.constant(slots, 0), 0, true))));
  }

  public Optional<Request> request(String id) {
    return item(id).map(Item::request);
  }

  public Optional<Item> item(String id) {
    return items.stream().filter(item -> item.id.equals(id)).findFirst();
  }

  /** Those that name this station or, for null, none. */
  public Agenda at(@Nullable String station) {
    List<Item> own = items.stream().filter(item -> Objects.equals(item.station, station)).toList();
    return own.isEmpty() ? nothing(items.get(0).request.slots()) : new Agenda(own);
  }

  /** Those that its requests name. */
  public Set<String> stations() {
    return items.stream()
        .map(Item::station)
        .filter(Objects::nonNull)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  public List<Request> requests() {
    return items.stream().map(Item::request).toList();
  }

  /** The request that a plan is scored by: the first that is not firm, or else the first. */
  public Request objective() {
    return requests().stream()
        .filter(request -> !request.isFirm())
        .findFirst()
        .orElse(items.get(0).request);
  }

  /** The offset that would meet all requests. Where they pull apart, the first has its way. */
  public SlotValues wantedKw(SlotValues poolBaselineKw) {
    double[] wantedKw = new double[poolBaselineKw.size()];
    for (Request request : requests()) {
      SlotValues ownKw = request.wantedKw(poolBaselineKw);
      Arrays.setAll(
          wantedKw,
          t ->
              wantedKw[t] * ownKw.get(t) >= 0 && Math.abs(ownKw.get(t)) > Math.abs(wantedKw[t])
                  ? ownKw.get(t)
                  : wantedKw[t]);
    }
    return SlotValues.of(wantedKw);
  }
}
