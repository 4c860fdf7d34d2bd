package io.flexpool.planner.cli;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.inspection.Inspection;
import io.flexpool.message.Offer;
import io.flexpool.planner.io.EnvelopeFile;
import io.flexpool.planner.io.Workbook;
import io.flexpool.planner.problem.Fleet;
import io.flexpool.series.Quantity;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.SlotValues;
import io.flexpool.table.FileContent;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lines a series up with envelopes as they stream in. The first good entry decides the day. */
final class PlanInput implements EnvelopeFile.Sink {
  private static final int MAX_KEPT = 100_000;

  /** The slots to plan, and the fleet so far. */
  record Day(Instant start, ZoneId zone, Request request, Fleet.Builder fleet) {}

  private final String seriesName;
  private final ZoneId fileZone;
  private final Series series;
  private Series planned;
  private final Function<SlotValues, Request> toRequest;
  private final boolean skipBad;
  private final List<BadInputException> refusals = new ArrayList<>();
  private final List<Offer> offers = new ArrayList<>();
  private @Nullable Day day;

  PlanInput(
      Path seriesFile,
      ReadOptions options,
      Function<SlotValues, Request> toRequest,
      boolean skipBad) {
    this.seriesName = Text.printable(seriesFile.toString());
    SeriesFile file = new SeriesFile(Workbook.orText(FileContent.read(seriesFile)), options);
    Inspection read =
        Inspection.of(file, file.understand(Quantity.POWER), options.around(), options.zone());
    this.fileZone = read.zone();
    this.series = read.series();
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
    // Only offers with shifts or a store are kept whole; plain ones may come by the million.
    if (hasMoreThanEnvelopes(offer) || offers.size() < MAX_KEPT) {
      offers.add(offer);
    }
  }

  @Override
  public void undated(Flexibility asset) {
    (day == null ? open(series, fileZone) : day).fleet.add(asset);
  }

  @Override
  public void refused(BadInputException refusal) {
    if (!skipBad) {
      throw refusal;
    }
    refusals.add(refusal);
  }

  static boolean hasMoreThanEnvelopes(Offer offer) {
    return !offer.flexibility().shifts().isEmpty() || offer.flexibility().store() != null;
  }

  List<Offer> offers() {
    return offers;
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
