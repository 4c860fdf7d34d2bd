package io.flexpool.planner.cli;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.message.Offer;
import io.flexpool.planner.io.EnvelopeFile;
import io.flexpool.planner.problem.Fleet;
import io.flexpool.series.Series;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.SlotValues;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lines a series up with envelopes as they stream in. The first good entry decides the day. */
final class PlanInput implements EnvelopeFile.Sink {
  /** The slots to plan, and the fleet so far. */
  record Day(Instant start, ZoneId zone, Request request, Fleet.Builder fleet) {}

  private final String seriesName;
  private final SeriesFile file;
  private final Series series;
  private Series planned;
  private final Function<SlotValues, Request> toRequest;
  private final boolean skipBad;
  private final List<BadInputException> refusals = new ArrayList<>();
  private @Nullable Day day;

  PlanInput(Path seriesFile, Function<SlotValues, Request> toRequest, boolean skipBad) {
    this.seriesName = Text.printable(seriesFile.toString());
    this.file = SeriesFile.readPower(seriesFile);
    this.series = file.powerKw();
    this.planned = series;
    this.toRequest = toRequest;
    this.skipBad = skipBad;
  }

  @Override
  public void offer(Offer offer) {
    Day first = day == null ? open(series.window(offer.day()), offer.day().zone()) : day;
    if (!first.start.equals(offer.day().start())) {
      throw new BadInputException(
          Fault.WRONG_TIME,
          "is for "
              + offer.day().date()
              + ", but the entries before it start at "
              + first.start.atZone(first.zone).toOffsetDateTime());
    }
    first.fleet.add(offer.flexibility());
  }

  @Override
  public void undated(Flexibility asset) {
    (day == null ? open(series, file.offset()) : day).fleet.add(asset);
  }

  @Override
  public void refused(BadInputException refusal) {
    if (!skipBad) {
      throw refusal;
    }
    refusals.add(refusal);
  }

  List<BadInputException> refusals() {
    return refusals;
  }

  Day day() {
    if (day == null) {
      throw new BadInputException(Fault.MISSING_DATA, "every envelope was refused");
    }
    planned.requireComplete(seriesName);
    return day;
  }

  private Day open(Series slots, ZoneId zone) {
    // Gaps are refused in day(). Here, the blame would fall on the entry being read.
    planned = slots;
    Request request = toRequest.apply(slots.values().map(kw -> Double.isNaN(kw) ? 0 : kw));
    day = new Day(slots.start(), zone, request, Fleet.builderFor(request));
    return day;
  }
}
