package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Agenda;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.diary.Brief;
import io.flexpool.series.SlotValues;
import io.flexpool.tariff.HomePrices;
import io.flexpool.time.Slots;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** What each home's own tariff adds to the prices that it answers. */
public final class Surcharges {
  /**
   * Where the pool's objective is no money, a kW for a slot at the home's mean price counts as this
   * many kW. That is enough to choose among courses that serve the pool alike.
   */
  private static final double USUAL_WEIGHT = 0.01;

  private static final SlotValues NONE = SlotValues.of();

  private final Map<String, HomePrices> byAsset;
  private final Map<HomePrices, SlotValues> surcharges = new HashMap<>();

  public Surcharges(Brief brief) {
    this.byAsset = brief.homePrices();
    Optional<Agenda.Item> cost =
        brief.agenda().at(null).items().stream()
            .filter(item -> RequestKind.of(item.request()).tariff().isPresent())
            .findFirst();
    for (HomePrices own : byAsset.values()) {
      surcharges.computeIfAbsent(
          own,
          unused ->
              untilAfterMidnight(
                  cost.map(item -> beside(item, brief, own)).orElseGet(() -> alone(own))));
    }
  }

  /** Empty for a home without a tariff. */
  public SlotValues of(String asset) {
    HomePrices own = byAsset.get(asset);
    return own == null ? NONE : surcharges.getOrDefault(own, NONE);
  }

  /**
   * The pool counts the market's price and a fee already. So the home adds how its own price varies
   * apart from the market's, and how much more it pays on average.
   */
  private static SlotValues beside(Agenda.Item cost, Brief brief, HomePrices own) {
    Tariff pool = RequestKind.of(cost.request()).tariff().orElseThrow();
    SlotValues poolPerKwh = SlotValues.generate(own.perKwh().size(), pool.request()::perKwh);
    double poolMean = mean(poolPerKwh);
    SlotValues morePerKwh =
        SlotValues.generate(
            poolPerKwh.size(),
            t -> own.perKwh().get(t) - (own.followsMarket() ? poolPerKwh.get(t) : poolMean));
    double lessPerKwh = Math.min(mean(morePerKwh), 0);
    double scale = ObjectiveBuilder.weight(brief, cost) * pool.scale() * Slots.HOURS;
    return morePerKwh.map(perKwh -> scale * (perKwh - lessPerKwh));
  }

  private static SlotValues alone(HomePrices own) {
    double usualPerKwh = Math.max(mean(own.perKwh().map(Math::abs)), 1e-9);
    return own.perKwh().map(perKwh -> USUAL_WEIGHT * perKwh / usualPerKwh);
  }

  private static SlotValues untilAfterMidnight(SlotValues day) {
    return SlotValues.generate(day.size() + Course.AFTER_SLOTS, t -> day.get(t % day.size()));
  }

  private static double mean(SlotValues values) {
    return values.stream().average().orElseThrow();
  }
}
