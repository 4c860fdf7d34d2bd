package io.flexpool.service.operation.rules;

import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Compares a day's plan with its inputs, and says what is due. No event needs a path of its own:
 * whatever changed, and whenever, shows here.
 */
record DayRules(PoolState pool, DayState day, Instant now) {
  /** Early in a slot, the reports on the one before are still coming in. */
  private static final Duration REPORTS_DUE = Duration.ofMinutes(1);

  /** While a day runs, a restless load must not keep its activations from being carried out. */
  private static final Duration BETWEEN_LOAD_PLANS = Duration.ofHours(1);

  /** The first reason to plan the day, or to plan it anew. */
  Optional<Trigger> dueForPlanning() {
    if (!isFollowed()) {
      return Optional.empty();
    }
    return resumed()
        .or(this::requestsChanged)
        .or(this::gateReached)
        .or(this::objectiveChanged)
        .or(this::stationsChanged)
        .or(this::loadMoved)
        .or(this::tariffsChanged)
        .or(this::settingsChanged)
        .or(this::moreOffers);
  }

  /**
   * A plan is looked at once a slot, and at once when activations are lost or more buildings can
   * serve.
   */
  boolean isDueForRevision(BooleanSupplier hasLostActivations) {
    return isFollowed()
        && day.plan().isPresent()
        && (day.basis()
                .filter(
                    basis ->
                        basis.revisedSlot().equals(slot())
                            && basis.revisedOffers() >= day.offers().progress())
                .isEmpty()
            || hasLostActivations.getAsBoolean());
  }

  /** The last slot to begin whose reports on the one before are in. */
  Instant slot() {
    return Slots.floor(now.minus(REPORTS_DUE));
  }

  boolean isPastGate() {
    return !now.isBefore(day.day().gate());
  }

  /** Whether the plan in force cannot stay, even if all changed requests are refused. */
  boolean isPlanOutdated() {
    return resumed()
            .or(this::objectiveChanged)
            .or(this::stationsChanged)
            .or(this::loadMoved)
            .or(this::tariffsChanged)
            .or(this::settingsChanged)
            .or(this::moreOffers)
            .isPresent()
        || !day.hasChangedRequests();
  }

  /** Before its gate, a day waits for its offers, unless it has a plan already. */
  private boolean isFollowed() {
    return !pool.stopped()
        && now.isBefore(day.day().day().end())
        && (isPastGate() || day.plan().isPresent());
  }

  private Optional<Trigger> resumed() {
    return when(day.basis().filter(PlanBasis::halted).isPresent(), Trigger.RESUME);
  }

  private Optional<Trigger> requestsChanged() {
    return when(day.hasChangedRequests(), day.plan().isPresent() ? Trigger.REQUEST : Trigger.GATE);
  }

  private Optional<Trigger> gateReached() {
    return when(isPastGate() && day.hasPendingRequests(), Trigger.GATE);
  }

  /** The first offer to arrive must not be planned alone. */
  private Optional<Trigger> objectiveChanged() {
    Optional<Trigger> change = new StandingRequest(pool, day).outdatedBy();
    return day.plan().isPresent()
        ? change
        : change.filter(unused -> day.offers().gathered()).map(unused -> Trigger.GATE);
  }

  private Optional<Trigger> stationsChanged() {
    return day.plan().isPresent()
        ? when(
            day.basis()
                .filter(basis -> !basis.stations().equals(day.stations().digest()))
                .isPresent(),
            Trigger.STATIONS)
        : when(day.stations().anyLimit() && day.offers().gathered(), Trigger.GATE);
  }

  /**
   * Once a day has begun, the revisions of its courses follow the load, and keep what was promised.
   */
  private Optional<Trigger> loadMoved() {
    return day.plan()
        .filter(each -> !hasBegun() || !each.plan().usesStores())
        .flatMap(unused -> day.basis())
        .flatMap(
            basis ->
                when(
                    (!hasBegun() || !now.isBefore(basis.plannedAt().plus(BETWEEN_LOAD_PLANS)))
                        && new StandingRequest(pool, day)
                            .hasLoadMoved(Slots.index(day.day().day().start(), now) + 1),
                    Trigger.LOAD));
  }

  /** Once a day has begun, revisions follow them. */
  private Optional<Trigger> tariffsChanged() {
    return day.plan()
        .flatMap(unused -> day.basis())
        .flatMap(
            basis -> when(!hasBegun() && !basis.tariffs().equals(day.tariffs()), Trigger.TARIFFS));
  }

  /** A control group must be left alone for all of its day. */
  private Optional<Trigger> settingsChanged() {
    return day.plan()
        .flatMap(unused -> day.basis())
        .flatMap(
            basis ->
                when(
                    basis.confidence() != pool.confidence()
                        || (basis.controlPercent() != pool.controlPercent() && !hasBegun()),
                    Trigger.SETTINGS));
  }

  /**
   * Once a day has begun, revisions take them in, unless the plan is empty or a firm request is
   * short.
   */
  private Optional<Trigger> moreOffers() {
    boolean wanted =
        !hasBegun()
            || day.plan()
                .filter(each -> each.plan().plan().committedKw().absoluteKwh() > 0)
                .isEmpty()
            || day.live().stream()
                .anyMatch(request -> request.item().request().isFirm() && request.shortKwh() > 0);
    return day.basis()
        .flatMap(
            basis ->
                when(
                    wanted
                        && isPastGate()
                        && day.hasWork()
                        && day.offers().usable() > basis.usableOffers()
                        && !now.isBefore(basis.plannedAt().plus(DayState.GATHERING)),
                    Trigger.LATE_OFFERS));
  }

  private boolean hasBegun() {
    return !now.isBefore(day.day().day().start());
  }

  private static Optional<Trigger> when(boolean holds, Trigger trigger) {
    return holds ? Optional.of(trigger) : Optional.empty();
  }
}
