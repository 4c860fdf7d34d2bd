package io.flexpool.simulator.study;

import io.flexpool.json.JsonBuilder;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** What is kept of one run, once its series are written. */
record Summary(
    Setting.Strategy strategy,
    long seed,
    String title,
    List<Figure.Section> sections,
    List<Bill.Month> bills,
    SlotValues byDay) {
  /** A study in which nothing has a price has no bills. */
  static Summary of(StudyResult result) {
    Contract contract = result.setting().contract();
    return new Summary(
        result.setting().strategy(),
        result.setting().world().seed(),
        result.title(),
        result.sections(),
        contract.prices().isPresent() || contract.peakChargePerKw() > 0
            ? result.bills()
            : List.of(),
        result.byDay());
  }

  Stream<Figure> figures() {
    return sections.stream().flatMap(section -> section.figures().stream());
  }

  JsonBuilder toJson() {
    JsonBuilder json =
        new JsonBuilder().put("study", title).put("strategy", strategy).put("seed", seed);
    figures().forEach(figure -> json.put(figure.key(), figure.value()));
    if (!bills.isEmpty()) {
      json.put("months", bills, Summary::toJson);
    }
    return json.put("by_day", byDay);
  }

  private static JsonBuilder toJson(Bill.Month month) {
    JsonBuilder json =
        new JsonBuilder().put("month", month.month().toString()).put("days", month.days());
    BiConsumer<String, Bill> put =
        (prefix, bill) ->
            json.put(prefix + "energy_cost", bill.energyCents() / 100.0)
                .put(prefix + "peak_kw", bill.peakKw())
                .put(prefix + "peak_charge", bill.peakCents() / 100.0);
    put.accept("twins_", month.twins());
    put.accept("", month.steered());
    return json.put("saving", month.savingCents() / 100.0);
  }
}
