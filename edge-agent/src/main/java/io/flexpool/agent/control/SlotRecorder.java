package io.flexpool.agent.control;

import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.GridLimit;
import io.flexpool.message.SlotReport;
import io.flexpool.series.Series;
import io.flexpool.series.Weather;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sums control cycles into slots: a record for learning and a report for the scheduler. */
public final class SlotRecorder {
  /** A reading does not speak for more time than this. */
  static final Duration MAX_CYCLE = Duration.ofMinutes(6);

  /** A slot that has ended. */
  public record Finished(SlotRecord record, SlotReport report) {}

  private ComfortBand band;
  private Decision decision = Decision.NORMAL;
  private Instant lastCycle = Instant.MIN;

  /** As the last cycle read it. */
  private double gridLimitKw = Double.POSITIVE_INFINITY;

  private @Nullable OpenSlot open;

  public SlotRecorder(ComfortBand band) {
    this.band = band;
  }

  /** Changes the band against which minutes outside comfort are counted from now on. */
  public void useBand(ComfortBand present) {
    band = present;
  }

  /** Notes the decision that holds from the last cycle on. */
  public void inForce(Decision latest) {
    decision = latest;
    if (open != null && latest.stopped() != null) {
      open.stopped = latest.stopped();
    }
  }

  /** Books the time since the last cycle, and returns the slot that ended in it, if any. */
  public List<Finished> advance(Instant now, Reading reading, Weather forecast, Series expectedKw) {
    boolean unbroken = !now.isBefore(lastCycle) && !now.minus(MAX_CYCLE).isAfter(lastCycle);
    Instant slotStart = Slots.floor(now);
    List<Finished> finished = new ArrayList<>();
    if (open != null && !open.start.equals(slotStart)) {
      if (unbroken) {
        open.add(lastCycle, slotStart, reading);
        lastCycle = slotStart;
      }
      finished.add(open.finish(forecast, expectedKw));
      open = null;
    }
    if (open == null) {
      open =
          new OpenSlot(
              slotStart, now.minus(MAX_CYCLE).isBefore(slotStart) ? reading.indoorC() : Double.NaN);
    }
    if (unbroken) {
      open.add(lastCycle, now, reading);
    }
    lastCycle = now;
    gridLimitKw = reading.state().gridLimitKw();
    return finished;
  }

  /** Ends the open slot early, for a stop that leaves no time to see it through. */
  public Optional<Finished> abandon(StopReason reason, Weather forecast, Series expectedKw) {
    OpenSlot slot = open;
    open = null;
    if (slot == null) {
      return Optional.empty();
    }
    slot.stopped = reason;
    slot.steered = true;
    return Optional.of(slot.finish(forecast, expectedKw));
  }

  private final class OpenSlot {
    private final Instant start;
    private final double indoorAtStartC;
    private final Mean outdoorC = new Mean();
    private final Mean powerKw = new Mean();
    private final Mean hotWaterKw = new Mean();
    private final Mean outsideComfort = new Mean();
    private double offsetKw;
    private double feedbackShare;
    private boolean steered;
    private boolean cooling;
    private @Nullable GridLimit limit;
    private @Nullable StopReason stopped;

    OpenSlot(Instant start, double indoorAtStartC) {
      this.start = start;
      this.indoorAtStartC = indoorAtStartC;
    }

    void add(Instant from, Instant until, Reading reading) {
      Duration span = Duration.between(from, until);
      if (span.isZero()) {
        return;
      }
      double share = span.toMillis() / (1000.0 * Slots.SECONDS);
      outdoorC.add(share, reading.outdoorC());
      powerKw.add(share, reading.powerKw());
      hotWaterKw.add(share, reading.hotWaterKw());
      cooling |= reading.state().cooling();
      if (!Double.isNaN(reading.indoorC())) {
        outsideComfort.add(share, band.isViolatedBy(reading.indoorC()) ? 1 : 0);
      }
      if (decision.command() instanceof Command.Track track) {
        offsetKw += share * track.offsetKw();
      }
      feedbackShare += decision.byFeedback() ? share : 0;
      steered |= !(decision.command() instanceof Command.Normal);
      if (Double.isFinite(gridLimitKw) && !from.isBefore(start)) {
        limit =
            limit == null
                ? new GridLimit(from, until, gridLimitKw)
                : new GridLimit(limit.from(), until, Math.min(limit.kw(), gridLimitKw));
        steered = true;
      }
    }

    private SlotRecord.Operation operation() {
      return cooling
          ? SlotRecord.Operation.COOLING
          : limit == null ? SlotRecord.Operation.NORMAL : SlotRecord.Operation.GRID_LIMITED;
    }

    /** The forecast supplies the irradiance, and the temperature where there is no sensor. */
    Finished finish(Weather forecast, Series expectedKw) {
      double outdoor = Double.isNaN(outdoorC.get()) ? forecast.outdoor().at(start) : outdoorC.get();
      SlotRecord record =
          new SlotRecord(
              start,
              indoorAtStartC,
              outdoor,
              forecast.ghi().at(start),
              powerKw.get(),
              offsetKw,
              steered,
              expectedKw.at(start),
              hotWaterKw.get(),
              operation());
      return new Finished(
          record,
          new SlotReport(
              start,
              record.meterKw(),
              offsetKw,
              15 * outsideComfort.get(),
              stopped == null ? null : JsonBuilder.label(stopped),
              record.hotWaterKw(),
              limit,
              15 * Math.min(feedbackShare, 1)));
    }
  }

  /** A mean over a slot, missing unless readings cover most of it. */
  private static final class Mean {
    private static final double MIN_COVERAGE = 0.8;

    private double covered;
    private double mean;

    void add(double share, double value) {
      if (!Double.isNaN(value) && share > 0) {
        covered += share;
        mean += (value - mean) * (share / covered);
      }
    }

    double get() {
      return covered >= MIN_COVERAGE ? mean : Double.NaN;
    }
  }
}
