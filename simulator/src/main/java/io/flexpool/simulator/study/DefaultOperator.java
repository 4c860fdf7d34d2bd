package io.flexpool.simulator.study;

import io.flexpool.flexibility.Agenda;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.message.SlotReport;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.diary.Band;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.Reserve;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Plans and revises as the service does, through the same {@link PoolPlanner}. */
final class DefaultOperator implements Operator {
  private final Desk desk;
  private final Setting setting;
  private final Map<LocalDay, PoolPlanner.Commitment> commitments = new HashMap<>();
  private double reserve = Reserve.INITIAL;
  private TrackRecord record = TrackRecord.NONE;

  DefaultOperator(Desk desk, Setting setting) {
    this.desk = desk;
    this.setting = setting;
  }

  @Override
  public Answer plan(LocalDay day, Agenda agenda, Instant now) {
    List<Offer> offers = desk.offers(day);
    SlotValues baselineKw =
        PoolPlanner.countsWholePool(agenda)
            ? desk.expectedKw(day)
            : Band.baselineKw(offers, day.slots());
    PoolPlanner.Result result = planner(day, now).plan(offers, agenda, baselineKw);
    desk.revise(new PoolPlanner.Revision(List.of(), result.bookings()), now);
    Plan plan = ((Outcome.Planned) result.outcome()).plan();
    commitments.put(
        day,
        new PoolPlanner.Commitment(
            agenda,
            baselineKw,
            plan.committedKw(),
            result.firmKw(),
            result.usesStores(),
            result.heatPrice()));
    return new Answer(plan.servedKw(), result.firmKw());
  }

  /** As in the service, a loss is known a slot late, and a revision takes effect a slot later. */
  @Override
  public void beforeSlot(LocalDay day, Instant now) {
    PoolPlanner.Commitment commitment = commitments.get(day);
    if (commitment == null || !setting.uses(Setting.Addition.REPAIR)) {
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
    desk.revise(
        planner(day, now)
            .revise(
                () -> desk.offers(day),
                commitment,
                () -> desk.metering(day),
                askedKw > 0 ? givenKw / askedKw : 1),
        now);
  }

  @Override
  public void afterDay(LocalDay day, double deliveredShare) {
    reserve = Reserve.after(reserve, deliveredShare);
    PoolPlanner.Commitment commitment = Objects.requireNonNull(commitments.remove(day));
    record =
        record.after(
            day, desk.allOffers(day), desk.bookings(), commitment.servedKw(), desk.metering(day));
  }

  private PoolPlanner planner(LocalDay day, Instant now) {
    return new PoolPlanner(
        day,
        now,
        desk.bookings(),
        setting.uses(Setting.Addition.ROTATION) ? desk.recentActivations(day) : Map.of(),
        new Policy(
            setting.confidence(),
            setting.controlShare(),
            setting.uses(Setting.Addition.REPAIR) ? reserve : 0,
            record),
        Study.PLANNING);
  }
}
