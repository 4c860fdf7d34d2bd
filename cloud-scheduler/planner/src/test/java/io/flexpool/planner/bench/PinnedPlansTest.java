package io.flexpool.planner.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.Band;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * Seeded plans of every kind, as the release 7025244 made and revised them. Their firm part is
 * today's, which keeps a wider margin, and so are the plans for cost, which save more.
 */
class PinnedPlansTest {
  private static final LocalDay DAY = Offers.DAY;
  private static final Instances STOCK = new Instances(Path.of("no-such-folder"));
  private static final Policy POLICY = new Policy(0.9, 0, 0.08, TrackRecord.NONE);
  private static final Settings SETTINGS =
      new Settings(Settings.Method.FAST, 0.003, Duration.ofHours(1), Dispatch.PROPORTIONAL);

  /**
   * @param lackingKwh of the firm part, once a tenth of the homes is lost and the day was revised
   *     for two hours
   */
  @ParameterizedTest
  @CsvFileSource(resources = "/pinned-plans.csv", numLinesToSkip = 1)
  void aPlanIsAsGoodAsItWas(
      String form, int homes, String asked, double objective, double firmKwh, double lackingKwh) {
    List<Offer> offers = offers(form, homes);
    Brief brief =
        new Brief(agenda(asked, homes, Band.baselineKw(offers, 96)), Band.baselineKw(offers, 96));

    PoolPlanner.Result result = planner(0, List.of()).plan(offers, brief);

    Plan plan = ((Outcome.Planned) result.outcome()).plan();
    double lacking = lackingAfterLoss(offers, brief, result, plan);

    assertThat(plan.objective()).isCloseTo(objective, within(0.005 * Math.abs(objective) + 0.001));
    assertThat(result.firmKw().absoluteKwh()).isCloseTo(firmKwh, within(0.02 * firmKwh + 0.01));
    assertThat(lacking).isLessThanOrEqualTo(lackingKwh + 0.01 * firmKwh + 0.01);
  }

  private static double lackingAfterLoss(
      List<Offer> offers, Brief brief, PoolPlanner.Result result, Plan plan) {
    Predicate<String> stays = asset -> !asset.endsWith("3");
    List<Offer> left = offers.stream().filter(offer -> stays.test(offer.asset())).toList();
    List<Booking> bookings =
        result.revision().made().stream().filter(booking -> stays.test(booking.asset())).toList();
    PoolPlanner.Commitment commitment =
        new PoolPlanner.Commitment(
            brief, plan.committedKw(), result.firmKw(), result.usesStores(), result.heatPrice());
    for (int slot = 0; slot < 8; slot++) {
      bookings =
          planner(slot, bookings)
              .revise(() -> left, commitment, () -> new Metering(Map.of()), 1)
              .appliedTo(bookings);
    }
    return Shortfall.totalKwh(
        Shortfall.between(
            result.usesStores() ? result.firmKw() : plan.servedKw(),
            Delivered.scheduledKw(DAY, bookings)));
  }

  private static List<Offer> offers(String form, int homes) {
    Function<Instances.Form, List<Offer>> in =
        each -> STOCK.offers(new Instances.Key(each, Instances.Kind.PEAK, homes, 1, 0));
    return form.equals("mixed")
        ? Stream.concat(
                in.apply(Instances.Form.STORES).stream().limit(homes / 2),
                in.apply(Instances.Form.SHIFTS).stream().skip(homes / 2))
            .toList()
        : in.apply(Instances.Form.valueOf(form.toUpperCase(Locale.ROOT)));
  }

  private static Agenda agenda(String asked, int homes, SlotValues baselineKw) {
    return new Agenda(
        Stream.of(asked.split(" "))
            .map(kind -> new Agenda.Item(kind, 100, request(kind, homes, baselineKw)))
            .toList());
  }

  private static Request request(String kind, int homes, SlotValues baselineKw) {
    return switch (kind) {
      case "peak" ->
          Instances.request(
              new Instances.Key(Instances.Form.PLAIN, Instances.Kind.PEAK, homes, 1.05, 0));
      case "solar" ->
          Instances.request(
              new Instances.Key(
                  Instances.Form.PLAIN, Instances.Kind.SELF_CONSUMPTION, homes, 1.1, 0));
      case "follow" -> new Request.Follow(Examples.block(96, 68, 76, -0.4 * homes), 0, true);
      case "limit" ->
          new Request.Limit(
              SlotValues.generate(
                  96, t -> t >= 28 && t < 34 ? 0.7 * baselineKw.get(t) : Double.NaN));
      default ->
          new Request.Cost(
              SlotValues.generate(96, t -> 100 + 60 * Math.sin(t / 7.0)),
              "EUR",
              0.05,
              0,
              0,
              SlotValues.constant(96, 0));
    };
  }

  private static PoolPlanner planner(int slot, List<Booking> bookings) {
    return new PoolPlanner(DAY, DAY.slotStart(slot), bookings, Map.of(), POLICY, SETTINGS);
  }
}
