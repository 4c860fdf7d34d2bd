package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.course.Aim;
import io.flexpool.planner.course.EnergyBill;
import io.flexpool.planner.course.ExpectedLack;
import io.flexpool.planner.course.ExpectedPeak;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.Promised;
import io.flexpool.planner.diary.internal.risk.LoadForecast;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.Optional;

/**
 * Turns a day's requests, and the promise made for them, into the objective that courses are
 * planned for. Its unit is a kW of peak.
 */
public final class ObjectiveBuilder {
  /** The peak of normal noise behaves like that of exponential noise of this share of its size. */
  private static final double TAIL = 0.35;

  /** Nobody states the error of the rest of the load. It is taken as this share of the need. */
  private static final double OTHER_ERROR = 0.03;

  private static final double MIN_NOISE_KW = 0.02;

  /** A kW that lacks in one slot: of production, of a promise, and of the last firm request. */
  private static final double SHORTFALL_PRICE = 0.05;

  private static final double PROMISE_PRICE = 0.01;
  private static final double FIRM_PRICE = 2;

  /** Each priority outweighs the next by this factor. */
  private static final double RANK = 5;

  /**
   * An offset is followed as if its noise were at most this share of it, which adds about a tenth.
   */
  private static final double FOLLOW_NOISE = 0.01;

  /** A limit holds for every slot's power, so it is kept at a distance of so many usual errors. */
  private static final double LIMIT_ERRORS = 2;

  /**
   * Weights stop growing after so many ranks, or the homes' own costs would be lost beside them.
   */
  private static final int MAX_RANKS = 6;

  private final Agenda agenda;
  private final Promised promised;
  private final LoadForecast forecast;

  public ObjectiveBuilder(Brief brief, LoadForecast forecast) {
    this.agenda = brief.agenda();
    this.promised = brief.promised();
    this.forecast = forecast;
  }

  /** What a request needs within its day, if it is taken at its word. */
  public static Aim literal(Request request, SlotValues poolBaselineKw) {
    SlotValues wantedKw = request.wantedKw(poolBaselineKw);
    return Need.of(request, poolBaselineKw)
        .map(Need::aim)
        .orElseGet(
            () ->
                Aim.ofLack(
                    wantedKw.map(kw -> kw < 0 ? -1 : 1),
                    wantedKw.map(kw -> kw == 0 ? Double.NEGATIVE_INFINITY : Math.abs(kw)),
                    false));
  }

  /** How smooth the objective should be when a search begins. */
  public double warmKw() {
    SlotValues baselineKw = forecast.poolBaselineKw();
    double neededKw =
        Tariff.of(agenda)
            .filter(tariff -> tariff.cost().peakChargePerKw() > 0)
            .map(tariff -> tariff.excessKw(baselineKw).max())
            .orElse(0.0);
    return 0.25
        * Math.min(
            Math.max(agenda.wantedKw(baselineKw).map(Math::abs).max(), neededKw), baselineKw.max());
  }

  public Objective objective() {
    Objective asked =
        agenda.items().stream()
            .map(item -> term(item.request(), weight(item)))
            .reduce(Objective::plus)
            .orElseThrow();
    if (promised.kw().absoluteKwh() == 0) {
      return asked;
    }
    double first =
        RANK * agenda.items().stream().mapToDouble(this::weight).reduce(1 / RANK, Math::max);
    return asked
        .plus(atLeast(promised.kw(), -1, FIRM_PRICE * first))
        .plus(atLeast(promised.kw(), 1, FIRM_PRICE * first));
  }

  /**
   * The same, while a firm commitment stands. It objectives halfway back to what was planned. Firm
   * requests keep themselves.
   *
   * @param fixedKw the offsets of the assets that are not being planned
   */
  public Objective keeping(SlotValues firmKw, SlotValues plannedKw, SlotValues fixedKw) {
    Optional<Need> need =
        agenda.objective().isFirm()
            ? Optional.empty()
            : Need.of(agenda.objective(), forecast.poolBaselineKw());
    if (need.isEmpty()) {
      return objective();
    }
    int direction = need.get().direction();
    SlotValues gain = forecast.gain();
    SlotValues keptKw =
        SlotValues.generate(
            gain.size(),
            t ->
                t >= forecast.firstOpenSlot() && direction * firmKw.getOrMissing(t) > 0
                    ? direction
                        * ((firmKw.get(t) + plannedKw.get(t)) / 2 - gain.get(t) * fixedKw.get(t))
                    : Double.NEGATIVE_INFINITY);
    return objective()
        .plus(
            new ExpectedLack(direction, keptKw, gain, noiseKw(need.get().kw()) / 2, PROMISE_PRICE));
  }

  /** Firm requests count up from the last, and the others down from the first. */
  private double weight(Agenda.Item item) {
    boolean firm = item.request().isFirm();
    long passed =
        agenda.items().stream()
            .filter(other -> other.request().isFirm() == firm)
            .mapToInt(this::rank)
            .filter(rank -> firm ? rank > rank(item) : rank < rank(item))
            .distinct()
            .limit(MAX_RANKS)
            .count();
    return Math.pow(RANK, (double) (firm ? passed : -passed));
  }

  /** One that was accepted earlier comes before any priority. */
  private int rank(Agenda.Item item) {
    return item.priority()
        - (promised.requests().contains(item.id()) ? Agenda.LAST_PRIORITY + 1 : 0);
  }

  private Objective term(Request request, double weight) {
    SlotValues gain = forecast.gain();
    if (request instanceof Request.Cost cost) {
      return bill(new Tariff(cost)).times(weight);
    }
    if (request instanceof Request.Follow follow) {
      return following(follow, FIRM_PRICE * weight);
    }
    Need need = Need.of(request, forecast.poolBaselineKw()).orElseThrow();
    SlotValues lackKw = lackKw(need.pastMidnight(!request.isFirm()));
    if (request.isFirm()) {
      return new ExpectedLack(
          need.direction(),
          lackKw.map(kw -> kw + LIMIT_ERRORS * forecast.errorKw()),
          gain,
          Math.max(TAIL * forecast.errorKw(), MIN_NOISE_KW),
          FIRM_PRICE * weight);
    }
    return need.worstSlot()
        ? new ExpectedPeak(lackKw, gain, noiseKw(need.kw())).times(weight)
        : new ExpectedLack(
            need.direction(), lackKw, gain, noiseKw(need.kw()), SHORTFALL_PRICE * weight);
  }

  private Objective bill(Tariff tariff) {
    double scale = tariff.scale();
    Objective energy = new EnergyBill(tariff.prices().map(price -> scale * price));
    SlotValues excessKw = tariff.excessKw(forecast.poolBaselineKw());
    double charge = tariff.cost().peakChargePerKw();
    return charge == 0
        ? energy
        : energy.plus(
            new ExpectedPeak(
                    lackKw(new Need(-1, excessKw, true).pastMidnight(true)),
                    forecast.gain(),
                    noiseKw(excessKw))
                .times(scale * charge));
  }

  private Objective following(Request.Follow follow, double price) {
    SlotValues kw = follow.requestKw().map(each -> each + Math.signum(each) * follow.marginKw());
    return atLeast(kw, -1, price).plus(atLeast(kw, 1, price));
  }

  /** In the slots in which the offsets go this way, the pool is to go as far. */
  private Objective atLeast(SlotValues offsetsKw, int direction, double price) {
    SlotValues needKw =
        offsetsKw.map(kw -> direction * kw > 0 ? direction * kw : Double.NEGATIVE_INFINITY);
    double noiseKw =
        Math.max(
            Math.min(TAIL * forecast.errorKw(), FOLLOW_NOISE * offsetsKw.map(Math::abs).max()),
            MIN_NOISE_KW);
    return new ExpectedLack(
        direction,
        lackKw(new Need(direction, needKw, false).pastMidnight(false)),
        forecast.gain(),
        noiseKw,
        price);
  }

  /** What the planned assets must give. */
  private SlotValues lackKw(Need need) {
    return SlotValues.generate(
        forecast.gain().size(),
        t ->
            t < forecast.firstOpenSlot()
                ? Double.NEGATIVE_INFINITY
                : need.kw().get(t) - need.direction() * forecast.strayKw().get(t));
  }

  private double noiseKw(SlotValues needKw) {
    return Math.max(
        TAIL * Math.hypot(forecast.errorKw(), OTHER_ERROR * needKw.max()), MIN_NOISE_KW);
  }
}
