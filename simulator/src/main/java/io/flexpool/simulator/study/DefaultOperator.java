package io.flexpool.simulator.study;

import io.flexpool.flexibility.Request;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.message.SlotReport;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.diary.Band;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Diary;
import io.flexpool.planner.diary.Reserve;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Plans and repairs as the service does, through the same {@link Diary}. */
final class DefaultOperator implements Operator {
  private record Promise(Optional<Need> need, SlotValues committedKw) {}

  private final Desk desk;
  private final Setting setting;
  private final Map<LocalDay, Promise> promises = new HashMap<>();

  private double reserve = Reserve.INITIAL;

  DefaultOperator(Desk desk, Setting setting) {
    this.desk = desk;
    this.setting = setting;
  }

  @Override
  public SlotValues plan(LocalDay day, Request request, Instant now) {
    List<Offer> offers = desk.offers(day);
    Diary.Result result =
        diary(day, now)
            .plan(
                offers,
                request,
                setting.uses(Setting.Addition.REPAIR) ? reserve : 0,
                Study.PLANNING);
    result.bookings().forEach(booking -> desk.book(booking, now));
    Plan plan = ((Outcome.Planned) result.outcome()).plan();
    promises.put(
        day,
        new Promise(Need.of(request, Band.baselineKw(offers, day.slots())), plan.committedKw()));
    return plan.servedKw();
  }

  /** As in the service, a loss is known a slot late, and a repair takes effect a slot later. */
  @Override
  public void beforeSlot(LocalDay day, Instant now) {
    Promise promise = promises.get(day);
    if (promise == null || !setting.uses(Setting.Addition.REPAIR)) {
      return;
    }
    double askedKw = 0;
    double givenKw = 0;
    for (Booking booking : desk.standing(now)) {
      Participant participant = desk.participant(booking.asset());
      SlotReport report = participant.lastReport;
      Activation activation = booking.activation();
      boolean reported = report != null && activation.covers(report.start());
      if (!participant.online || (reported && report != null && report.stopReason() != null)) {
        desk.withdraw(booking, now);
      } else if (reported && report != null && !Double.isNaN(report.powerKw())) {
        double offsetKw = activation.offsetKwAt(report.start());
        askedKw += Math.abs(offsetKw);
        givenKw +=
            Math.signum(offsetKw) * (report.powerKw() - activation.baselineKwAt(report.start()));
      }
    }
    Diary.Repair repair =
        diary(day, now)
            .repair(
                () -> desk.offers(day),
                promise.need,
                promise.committedKw,
                askedKw > 0 ? givenKw / askedKw : 1,
                Study.PLANNING);
    Stream.concat(repair.raised().stream(), repair.added().stream())
        .forEach(booking -> desk.book(booking, now));
  }

  @Override
  public void afterDay(double deliveredShare) {
    reserve = Reserve.after(reserve, deliveredShare);
  }

  private Diary diary(LocalDay day, Instant now) {
    return new Diary(
        day,
        now,
        desk.bookings(),
        setting.uses(Setting.Addition.ROTATION) ? desk.activationCounts() : Map.of());
  }
}
