package io.flexpool.agent.internal.control;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Decision;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.internal.comfort.Margins;
import io.flexpool.agent.internal.state.FeedbackUse;
import io.flexpool.agent.offering.FeedbackTerms;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the heat pump beyond its plan while the level of feedback is at or above the home's rank.
 * The rank never leaves the home.
 */
public final class FeedbackControl {
  private static final Duration MIN_RUN = Duration.ofMinutes(10);
  private static final Duration MAX_RUN =
      Duration.ofSeconds((long) Actuator.MAX_BLOCK_SLOTS * Slots.SECONDS);

  /** Homes that rest cannot be asked, so a longer rest lets the whole pool swing. */
  private static final Duration REST = Duration.ofMinutes(10);

  /** Somebody who has changed the heat pump's setting does not want it changed back. */
  private static final Duration REST_FOR_OCCUPANT = Duration.ofHours(6);

  private static final int MAX_RUNS_PER_DAY = 12;

  /** A run begins only this far from the comfort limit, so that it is likely to last. */
  private static final double START_K = 0.25;

  /**
   * A home is twice as willing with twice the reserve in its room or its tank, up to {@code
   * MOST_WILLING}.
   */
  private static final double USUAL_ROOM_K = 1;

  private static final double USUAL_TANK_K = 3;
  private static final double MOST_WILLING = 2;

  /** It is half as willing once it has lately served for so long. */
  private static final double USUAL_MINUTES = 360;

  /** It is so many times as willing to leave off pre-heating, which harms no room. */
  private static final double PREHEATING = 2;

  /** A run, with the rank that it began at, and the latest that it can end. */
  private record Lowering(Instant since, Instant until, double rank) {}

  private final String asset;
  private final Building building;
  private final FeedbackTerms terms;
  private final ComfortGuard guard = new ComfortGuard();
  private final BandWatch band;
  private final HotWaterGuard hotWater;
  private FeedbackUse use;
  private @Nullable Lowering lowering;

  /** How the last decision steered, whether by the plan or by feedback. */
  private int direction;

  private Instant blockedAt = Instant.EPOCH;

  public FeedbackControl(String asset, Building building, FeedbackTerms terms, FeedbackUse use) {
    this.asset = asset;
    this.building = building;
    this.terms = terms;
    this.use = use;
    this.band = new BandWatch(building);
    this.hotWater = new HotWaterGuard(terms.minTankC());
  }

  public FeedbackUse use() {
    return use;
  }

  public boolean isRunning() {
    return lowering != null;
  }

  /** {@code level} is empty while no feedback holds, and {@code zone} is the pool's. */
  public Decision decide(ControlCycle cycle, Decision planned, OptionalDouble level, ZoneId zone) {
    Instant now = cycle.now();
    guard.observe(now, cycle.indoorC(), cycle.expected());
    hotWater.observe(now, cycle.reading(), direction);
    boolean lowered = isFullyLowered(planned.command());
    blockedAt = lowered && building.down().isTimeLimited() ? now : blockedAt;
    boolean allowed = level.isPresent() && !lowered && isHarmless(cycle);
    if (lowering == null && allowed && level.getAsDouble() > 0) {
      begin(cycle, planned.command(), level.getAsDouble(), LocalDay.containing(now, zone));
    } else if (lowering != null
        && !(allowed && isStillNeeded(lowering, now, level.getAsDouble()))) {
      end(now, cycle.objection() == StopReason.OCCUPANT ? REST_FOR_OCCUPANT : REST);
    }
    band.steered(isRunning() ? -1 : 0, cycle.indoorC());
    direction = isRunning() || lowered ? -1 : raises(planned.command()) ? 1 : 0;
    return isRunning() ? new Decision(command(cycle), planned.stopped(), true) : planned;
  }

  /** Ends a run, if there is one, and gives back what it has not used. */
  public void end(Instant now) {
    end(now, REST);
  }

  private void end(Instant now, Duration rest) {
    if (lowering != null) {
      double leftMinutes = minutes(Duration.between(now, lowering.until));
      use =
          use.plus(
              -Math.max(
                  0,
                  Math.min(leftMinutes, minutes(Duration.between(lowering.since, lowering.until)))),
              0,
              now.plus(rest));
      lowering = null;
    }
  }

  private boolean isHarmless(ControlCycle cycle) {
    return cycle.objection() == null
        && building.canLower()
        && guard.staysClear(-1, Margins.GUARD_K)
        && !band.hasLeft(cycle.band(), cycle.indoorC())
        && (!stopsHotWater() || hotWater.allowsStop(cycle.now()));
  }

  private static boolean isStillNeeded(Lowering run, Instant now, double level) {
    return !now.isBefore(run.since)
        && now.isBefore(run.until)
        && (level >= run.rank || now.isBefore(run.since.plus(MIN_RUN)));
  }

  private void begin(ControlCycle cycle, Command planned, double level, LocalDay day) {
    Instant now = cycle.now();
    FeedbackUse today = use.on(day);
    double minutes = Math.min(minutes(MAX_RUN), terms.maxMinutesPerDay() - today.minutes());
    boolean rested =
        !now.isBefore(today.restUntil())
            && Duration.between(blockedAt, now).abs().compareTo(REST) >= 0;
    boolean affordable =
        minutes >= minutes(MIN_RUN)
            && today.runs() < MAX_RUNS_PER_DAY
            && cycle.reading().state().writesToSpare();
    double rank = rank(today, planned);
    if (rested && affordable && guard.staysClear(-1, START_K) && level >= rank) {
      lowering = new Lowering(now, now.plusSeconds((long) (60 * minutes)), rank);
      use = today.plus(minutes, 1, lowering.until.plus(REST));
    }
  }

  /**
   * A lot that is drawn anew for each run. At a low level, a home that is twice as willing is twice
   * as likely to lower.
   */
  private double rank(FeedbackUse today, Command planned) {
    double reserve = guard.clearanceK(-1) / USUAL_ROOM_K;
    if (stopsHotWater() && hotWater.isRunning()) {
      reserve = hotWater.reserveK() / USUAL_TANK_K;
    }
    double willing =
        Math.min(reserve, MOST_WILLING)
            * (raises(planned) ? PREHEATING : 1)
            / (1 + (today.minutes() + today.earlierMinutes()) / USUAL_MINUTES);
    double lot =
        new SplittableRandom(
                ((long) asset.hashCode() << 32) + today.dayEnd().getEpochSecond() + today.runs())
            .nextDouble();
    return Math.max(1 - Math.pow(1 - lot, 1 / Math.max(willing, 1e-3)), Double.MIN_NORMAL);
  }

  private Command command(ControlCycle cycle) {
    double baselineKw = cycle.expected().heating().powerKw().at(cycle.now());
    return ActivationCommands.lowest(
        building, Double.isNaN(baselineKw) ? 0 : baselineKw, stopsHotWater());
  }

  /** A setpoint that is moved leaves the hot water alone. */
  private boolean stopsHotWater() {
    return building.kind() == Building.Kind.HOUSE && !building.down().movesSetpoint();
  }

  private boolean isFullyLowered(Command command) {
    return command instanceof Command.Track track
        && track.offsetKw() < 0
        && track.powerKw() <= building.minPowerKw();
  }

  private static boolean raises(Command command) {
    return command instanceof Command.Track track && track.offsetKw() > 0;
  }

  private static double minutes(Duration time) {
    return time.toMillis() / 60_000.0;
  }
}
