package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** All that is asked of a pool for one day: firm requests first, and then by priority. */
public record Agenda(List<Item> items) {
  public static final int MAX_ITEMS = 20;

  /** The id of a request that was given none. */
  public static final String MAIN = "main";

  public static final int USUAL_PRIORITY = 100;
  public static final int LAST_PRIORITY = 1000;

  /** Priority 0 is the highest. */
  public record Item(String id, int priority, Request request) {
    public Item {
      Checks.id("id", id);
      Checks.within("priority", priority, 0, LAST_PRIORITY);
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
    return items.stream().filter(item -> item.id.equals(id)).map(Item::request).findFirst();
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
