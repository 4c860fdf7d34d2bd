package io.flexpool.service.operation.rules;

import io.flexpool.flexibility.Agenda;
import io.flexpool.planner.diary.Booking;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The one way from a pool's inputs to its setpoints. It decides from what is stored alone, so any
 * replica can take the next step, and one that was missed is simply taken late.
 *
 * <p>A step is worked out on a snapshot, and stored only if what it was worked out from still
 * holds.
 */
public final class Reconciler {
  /** After so many steps were outdated, one is worked out while the pool is held. */
  private static final int TRIES = 3;

  /** A refusal and the plan that follows it are two steps, and a revision may be a third. */
  private static final int STEPS = 3;

  private record Proposal(PoolState pool, DayState day, long latestPlan, DayChange change) {}

  /** What is to be done about a day, if anything. */
  private interface Step {
    Optional<DayChange> of(PoolSnapshot store, DayState day, Instant now);
  }

  private final PoolStore store;
  private final PlannerSetup setup;
  private final InstantSource clock;
  private final Consumer<DayChange> stored;

  /** {@code stored} hears of each change that it has made. */
  public Reconciler(
      PoolStore store, PlannerSetup setup, InstantSource clock, Consumer<DayChange> stored) {
    this.store = store;
    this.setup = setup;
    this.clock = clock;
    this.stored = stored;
  }

  /** Brings each open day in line with its inputs. A day that fails holds up no other. */
  public void reconcile(String pool) {
    RuntimeException failure = null;
    for (LocalDate date : store.read(pool, this::dueDays)) {
      try {
        int steps = 0;
        while (steps < STEPS && apply(pool, date, this::next, change -> true).isPresent()) {
          steps++;
        }
      } catch (RuntimeException e) {
        failure = e;
      }
    }
    // Only now, so that a gateway which is resumed gets its activations with the same message.
    if (store.read(pool, each -> each.pool().gatewaysStopped() != each.pool().stopped())) {
      store.write(
          pool,
          writer -> {
            writer.tellAll();
            return true;
          });
    }
    if (failure != null) {
      throw failure;
    }
  }

  /** Plans a day now. A request that comes with it is set only if a plan comes of it. */
  public DayChange planNow(
      String pool,
      LocalDate date,
      Optional<Agenda.Item> item,
      Consumer<DayState> precondition,
      String actor) {
    return apply(
            pool,
            date,
            (snapshot, day, now) -> {
              precondition.accept(day);
              return Optional.of(new DayPlanning(snapshot, day, setup, now).onDemand(item, actor));
            },
            change -> item.isEmpty() || change.madeAPlan())
        .orElseThrow();
  }

  /**
   * Plans a day for a contract, whose answer to the grid operator is stored together with the plan.
   */
  public void planHeld(PoolWriter pool, LocalDate date) {
    if (!pool.pool().stopped()) {
      save(
          pool,
          new DayPlanning(pool, pool.day(date), setup, clock.instant()).follow(Trigger.CONTRACT));
    }
  }

  public Preview preview(PoolSnapshot pool, LocalDate date, Agenda.Item item) {
    return new DayPlanning(pool, pool.day(date), setup, clock.instant()).preview(item);
  }

  /** Releases every building at once. Nothing is planned until the pool is resumed. */
  public void stop(PoolWriter pool, String actor) {
    List<DayChange> changes = releases(pool, asset -> true, Trigger.STOP);
    pool.setStopped(
        true,
        new LogEntry(
            actor,
            "stop",
            changes.stream().mapToInt(change -> change.withdrawn().size()).sum()
                + " activations withdrawn"));
    changes.forEach(change -> save(pool, change));
    pool.tellAll();
  }

  /** The plans and the gateways follow with the next {@link #reconcile}. */
  public void resume(PoolWriter pool, String actor) {
    if (pool.pool().stopped()) {
      pool.setStopped(false, new LogEntry(actor, "resume", ""));
    }
  }

  /** Withdraws one building's activations of every day, and returns them. */
  public List<Booking> release(PoolWriter pool, String asset) {
    List<DayChange> changes = releases(pool, asset::equals, Trigger.RELEASE);
    changes.forEach(change -> save(pool, change));
    return changes.stream().flatMap(change -> change.withdrawn().stream()).toList();
  }

  private List<DayChange> releases(PoolSnapshot pool, Predicate<String> assets, Trigger trigger) {
    Instant now = clock.instant();
    return pool.daysInUse(pool.pool().today(now).date()).stream()
        .map(pool::day)
        .filter(day -> day.plan().isPresent())
        .flatMap(day -> new DayRevising(pool, day, setup, now).release(assets, trigger).stream())
        .toList();
  }

  private List<LocalDate> dueDays(PoolSnapshot snapshot) {
    Instant now = clock.instant();
    LocalDate today = snapshot.pool().today(now).date();
    Stream<LocalDate> standing =
        snapshot.pool().objective() == null && !snapshot.hasStationLimits()
            ? Stream.empty()
            : Stream.of(today, today.plusDays(1));
    return Stream.concat(standing, snapshot.daysInUse(today).stream())
        .distinct()
        .sorted()
        .filter(
            date -> {
              DayState day = snapshot.day(date);
              DayRules rules = new DayRules(snapshot.pool(), day, now);
              return rules.dueForPlanning().isPresent()
                  || rules.isDueForRevision(() -> hasLost(snapshot, day, now));
            })
        .toList();
  }

  private Optional<DayChange> next(PoolSnapshot snapshot, DayState day, Instant now) {
    DayRules rules = new DayRules(snapshot.pool(), day, now);
    return rules
        .dueForPlanning()
        .map(trigger -> new DayPlanning(snapshot, day, setup, now).follow(trigger))
        .or(
            () ->
                rules.isDueForRevision(() -> hasLost(snapshot, day, now))
                    ? Optional.of(new DayRevising(snapshot, day, setup, now).revise())
                    : Optional.empty());
  }

  private static boolean hasLost(PoolSnapshot snapshot, DayState day, Instant now) {
    return !snapshot.ledger().lost(day.day().day(), now).isEmpty();
  }

  /** Returns the step's change, which is stored if it is {@code wanted}. */
  private Optional<DayChange> apply(
      String pool, LocalDate date, Step step, Predicate<DayChange> wanted) {
    for (int tries = 0; tries < TRIES; tries++) {
      Optional<Proposal> proposal = store.read(pool, snapshot -> propose(snapshot, date, step));
      if (proposal.isEmpty()
          || !wanted.test(proposal.get().change)
          || store.write(pool, writer -> saveIfCurrent(writer, proposal.get()))) {
        return proposal.map(Proposal::change);
      }
    }
    return store.write(
        pool,
        writer -> {
          Optional<DayChange> change = propose(writer, date, step).map(Proposal::change);
          change.filter(wanted).ifPresent(each -> save(writer, each));
          return change;
        });
  }

  private Optional<Proposal> propose(PoolSnapshot snapshot, LocalDate date, Step step) {
    DayState day = snapshot.day(date);
    return step.of(snapshot, day, clock.instant())
        .map(change -> new Proposal(snapshot.pool(), day, snapshot.latestPlan(), change));
  }

  private boolean saveIfCurrent(PoolWriter writer, Proposal proposal) {
    boolean current =
        writer.pool().equals(proposal.pool)
            && writer.latestPlan() == proposal.latestPlan
            && writer.day(proposal.day.day().date()).differsOnlyInOffersOrLoad(proposal.day)
            && !clock.instant().isAfter(proposal.change.from());
    if (current) {
      save(writer, proposal.change);
    }
    return current;
  }

  private void save(PoolWriter writer, DayChange change) {
    writer.save(change);
    stored.accept(change);
  }
}
