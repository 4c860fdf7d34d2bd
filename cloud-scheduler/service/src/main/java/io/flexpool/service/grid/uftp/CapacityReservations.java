package io.flexpool.service.grid.uftp;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.input.Text;
import io.flexpool.planner.Plan;
import io.flexpool.planner.cycle.Decision;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.protocols.uftp.Flexibilities;
import io.flexpool.protocols.uftp.Isp;
import io.flexpool.protocols.uftp.Market;
import io.flexpool.protocols.uftp.PowerMeaning;
import io.flexpool.series.SlotValues;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.ContractRequests;
import io.flexpool.service.grid.contract.PoolFigures;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.RequestRows;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Holds what a UFTP offer or order sells, as a firm request that is planned at once. */
@Singleton
class CapacityReservations {
  private static final int PRIORITY = 10;

  /** An offer stands while no more than this share of it lacks a building. */
  private static final double TOLERANCE = 0.05;

  /** How often a larger margin is tried once a part of a request is firm. */
  private static final int WIDENINGS = 3;

  private static final double MIN_FIRM_SHARE = 0.25;

  /** A plan that grows by less with twice the margin has used up the pool. */
  private static final double MIN_GROWTH = 1.1;

  /** What a plan for some offsets and a margin comes to. */
  private record Trial(double marginKw, SlotValues firmKw, SlotValues plannedKw) {
    double firmKwh() {
      return firmKw.absoluteKwh();
    }

    boolean fallsShortOf(SlotValues requestKw) {
      return firmKwh() < requestKw.absoluteKwh() - 1e-9;
    }

    /**
     * The further margin that should make a request firm. Of what is added, about the same share
     * will be firm as so far. A little more is taken, to get there.
     */
    double missingMarginKw(SlotValues requestKw) {
      double firmShare = firmKw.map(Math::abs).max() / (requestKw.map(Math::abs).max() + marginKw);
      return 1.05
          * sum(requestKw, firmKw, -1).map(Math::abs).max()
          / Math.max(firmShare, MIN_FIRM_SHARE);
    }

    /** In the slots and the directions of a request. */
    double plannedKwhIn(SlotValues requestKw) {
      return SlotValues.generate(
              requestKw.size(), t -> Math.max(0, Math.signum(requestKw.get(t)) * plannedKw.get(t)))
          .absoluteKwh();
    }
  }

  /** Powers as they go over the wire, and the same against the baseline. */
  private record Sale(PowerMeaning meaning, SlotValues powerKw, SlotValues offsetsKw) {}

  private final ContractRequests requests;
  private final PoolFigures figures;
  private final Clock clock;

  CapacityReservations(ContractRequests requests, PoolFigures figures, Clock clock) {
    this.requests = requests;
    this.figures = figures;
    this.clock = clock;
  }

  /**
   * Holds as much of a request as is firm at the pool's confidence. Returns false if that is
   * nothing.
   */
  boolean holdFirmPart(
      Contract contract,
      ConversationRow row,
      PoolDay day,
      List<Isp> isps,
      int firstSlot,
      Optional<SlotValues> prognosisKw) {
    Market market = contract.market();
    SlotValues baselineKw = figures.of(contract).baselineKw(day);
    SlotValues soldKw = soldKw(contract, day);
    PowerMeaning meaning = PowerMeaning.ofRequest(isps, market, baselineKw);
    SlotValues askedKw = Flexibilities.wantedKw(isps, market, baselineKw, firstSlot);
    SlotValues wantedKw =
        SlotValues.generate(
            askedKw.size(),
            t ->
                Math.copySign(
                    Math.min(
                        Math.abs(askedKw.get(t)),
                        Math.max(0, contract.settings().maxKw() - Math.abs(soldKw.get(t)))),
                    askedKw.get(t)));
    SlotValues baseKw = baseKw(market, wantedKw, soldKw, baselineKw, prognosisKw);
    SlotValues totalKw = sum(baseKw, wantedKw, 1);

    Trial best = firmestTrial(contract, row, day, totalKw);

    SlotValues powerKw =
        Flexibilities.offeredKw(
            isps,
            market,
            baselineKw,
            Plan.served(sum(best.firmKw, baseKw, -1), wantedKw),
            firstSlot);
    SlotValues offsetsKw = meaning.offsetsKw(powerKw, baselineKw);
    SlotValues plannedKw = best.plannedKw;
    // The margin that made it firm stays.
    double marginKw =
        IntStream.range(0, offsetsKw.size())
            .filter(t -> offsetsKw.get(t) != 0)
            .mapToDouble(
                t -> Math.abs(plannedKw.get(t)) - Math.abs(baseKw.get(t) + offsetsKw.get(t)))
            .average()
            .orElse(0);
    return powerKw.stream().anyMatch(kw -> !Double.isNaN(kw))
        && hold(
            contract,
            row,
            day,
            new Sale(meaning, powerKw, offsetsKw),
            baseKw,
            Math.max(marginKw, 0));
  }

  /** Holds an order that came without an offer, or says why not. */
  Optional<String> holdInFull(
      Contract contract,
      ConversationRow row,
      PoolDay day,
      SlotValues powerKw,
      Optional<SlotValues> prognosisKw) {
    SlotValues baselineKw = figures.of(contract).baselineKw(day);
    SlotValues offsetsKw = Flexibilities.offsetsKw(powerKw, contract.market(), baselineKw);
    SlotValues soldKw = soldKw(contract, day);
    if (sum(soldKw, offsetsKw, 1).map(Math::abs).max() > contract.settings().maxKw() + 1e-9) {
      return Optional.of("The contract allows " + Text.number(contract.settings().maxKw()) + " kW");
    }
    return hold(
            contract,
            row,
            day,
            new Sale(
                contract.market().absolute() ? PowerMeaning.UPPER_LIMIT : PowerMeaning.OFFSET,
                powerKw,
                offsetsKw),
            baseKw(contract.market(), offsetsKw, soldKw, baselineKw, prognosisKw),
            0)
        ? Optional.empty()
        : Optional.of("The pool cannot give it");
  }

  /** For an order of a part of the offer. */
  void scale(Contract contract, ConversationRow row, double factor) {
    PoolDay day = dayOf(contract, row);
    SlotValues offeredKw = SlotValues.of(row.offsetsKw);
    Optional<Request> held =
        RequestRows.live(day, contract.requestId(row)).map(each -> each.item().request());
    Optional<Request> part =
        held.filter(unused -> factor < 1).flatMap(request -> scaled(request, offeredKw, factor));
    if (part.isPresent()) {
      requests.put(contract, day, item(contract, row, part.get()));
      row.offsetsKw = offeredKw.map(kw -> factor * kw).toArray();
      row.powerKw = SlotValues.of(row.powerKw).map(kw -> factor * kw).toArray();
      requests.planNow(contract, day);
    }
  }

  boolean isKept(Contract contract, ConversationRow row) {
    return !contract.pool().stopped
        && RequestRows.live(dayOf(contract, row), contract.requestId(row))
            .filter(
                held -> held.shortKwh() <= TOLERANCE * SlotValues.of(row.offsetsKw).absoluteKwh())
            .isPresent();
  }

  void release(Contract contract, ConversationRow row) {
    PoolDay day = dayOf(contract, row);
    RequestRows.live(day, contract.requestId(row))
        .filter(unused -> day.day().end().isAfter(clock.instant()))
        .ifPresent(
            held -> {
              requests.withdraw(contract, day, held.id());
              requests.planNow(contract, day);
            });
  }

  private boolean hold(
      Contract contract,
      ConversationRow row,
      PoolDay day,
      Sale sale,
      SlotValues baseKw,
      double marginKw) {
    SlotValues powerKw = sale.powerKw;
    SlotValues offsetsKw = sale.offsetsKw;
    SlotValues totalKw =
        SlotValues.generate(
            offsetsKw.size(), t -> offsetsKw.get(t) == 0 ? 0 : baseKw.get(t) + offsetsKw.get(t));
    Optional<Agenda.Item> met =
        DoubleStream.of(marginKw, 0)
            .distinct()
            .mapToObj(
                margin ->
                    item(
                        contract,
                        row,
                        sale.meaning == PowerMeaning.UPPER_LIMIT
                            ? new Request.Limit(powerKw)
                            : new Request.Follow(totalKw, margin, false, true)))
            .filter(
                item ->
                    requests
                        .whatIf(contract, day, item)
                        .filter(
                            decision ->
                                decision.verdicts().stream()
                                    .anyMatch(
                                        verdict ->
                                            verdict.id().equals(item.id())
                                                && verdict.status() == Verdict.Status.MET))
                        .isPresent())
            .findFirst();
    met.ifPresent(
        item -> {
          requests.put(contract, day, item);
          requests.planNow(contract, day);
          row.powerKw = powerKw.toArray();
          row.offsetsKw = offsetsKw.toArray();
          row.span(day.day(), powerKw);
        });
    return met.isPresent();
  }

  private Trial firmestTrial(Contract contract, ConversationRow row, PoolDay day, SlotValues kw) {
    Trial best = trial(contract, row, day, kw, 0);
    // Homes that were steered earlier in the day add an error, which may dwarf a small request.
    while (best.firmKwh() == 0 && best.fallsShortOf(kw)) {
      double marginKw = best.marginKw + Math.max(best.missingMarginKw(kw), best.marginKw);
      Trial wider = trial(contract, row, day, kw, marginKw);
      if (wider.firmKwh() == 0 && wider.plannedKwhIn(kw) <= MIN_GROWTH * best.plannedKwhIn(kw)) {
        return best;
      }
      best = wider;
    }
    for (int i = 0; i < WIDENINGS && best.fallsShortOf(kw); i++) {
      Trial wider = trial(contract, row, day, kw, best.marginKw + best.missingMarginKw(kw));
      if (wider.firmKwh() <= best.firmKwh()) {
        return best;
      }
      best = wider;
    }
    return best;
  }

  private Trial trial(
      Contract contract, ConversationRow row, PoolDay day, SlotValues kw, double marginKw) {
    SlotValues nothing = kw.map(unused -> 0);
    return requests
        .whatIf(contract, day, item(contract, row, new Request.Follow(kw, marginKw, true, true)))
        .flatMap(Decision::plan)
        .map(
            plan ->
                new Trial(
                    marginKw,
                    Plan.served(plan.firmKw(contract.settings().station()), kw),
                    plan.committedKw(contract.settings().station())))
        .orElse(new Trial(marginKw, nothing, nothing));
  }

  /**
   * The offsets that the operator counts on already, through our prognosis or other deals. Requests
   * share their offsets, so a new one must ask for these too.
   */
  private static SlotValues baseKw(
      Market market,
      SlotValues wantedKw,
      SlotValues soldKw,
      SlotValues baselineKw,
      Optional<SlotValues> prognosisKw) {
    return SlotValues.generate(
        wantedKw.size(),
        t -> {
          double way = market.absolute() ? 0 : Math.signum(wantedKw.get(t));
          return way
                  * Math.max(
                      0,
                      Math.max(
                          way * soldKw.get(t),
                          way * prognosisKw.map(kw -> kw.get(t) - baselineKw.get(t)).orElse(0.0)))
              + 0.0;
        });
  }

  /** Limits do not add up. */
  private static SlotValues soldKw(Contract contract, PoolDay day) {
    return ConversationRow.in(contract.row().id, UftpState.OFFERED, UftpState.ORDERED).stream()
        .filter(row -> day.date().equals(row.day) && !contract.market().absolute())
        .map(row -> SlotValues.of(row.offsetsKw))
        .reduce(SlotValues.constant(day.day().slots(), 0), (all, each) -> sum(all, each, 1));
  }

  /** Only offsets can be held in part. */
  private static Optional<Request> scaled(Request held, SlotValues offeredKw, double factor) {
    return switch (held.kind()) {
      case FOLLOW -> {
        Request.Follow follow = (Request.Follow) held;
        yield Optional.of(
            new Request.Follow(
                sum(follow.requestKw(), offeredKw, factor - 1),
                factor * follow.marginKw(),
                false,
                true));
      }
      case PEAK, SELF_CONSUMPTION, LIMIT, COST -> Optional.empty();
    };
  }

  private static SlotValues sum(SlotValues kw, SlotValues moreKw, double factor) {
    return SlotValues.generate(kw.size(), t -> kw.get(t) + factor * moreKw.get(t));
  }

  private static Agenda.Item item(Contract contract, ConversationRow row, Request request) {
    return new Agenda.Item(
        contract.requestId(row), PRIORITY, request, contract.settings().station());
  }

  private static PoolDay dayOf(Contract contract, ConversationRow row) {
    return contract.pool().day(Objects.requireNonNull(row.day));
  }
}
