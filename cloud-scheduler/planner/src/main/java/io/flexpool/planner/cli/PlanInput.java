package io.flexpool.planner.cli;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.inspection.Inspection;
import io.flexpool.message.Offer;
import io.flexpool.planner.diary.internal.solving.SolverChoice;
import io.flexpool.planner.io.EnvelopeFile;
import io.flexpool.planner.problem.Fleet;
import io.flexpool.reading.DataFile;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.series.Understood;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
  private final DaySeries source;
  private final Understood found;
  private final List<Flexibility> assets = new ArrayList<>();
  private final boolean skipBad;
  private final List<BadInputException> refusals = new ArrayList<>();
  private final List<Offer> offers = new ArrayList<>();
  private @Nullable Day day;
  private int taken;

  PlanInput(DaySeries source, DataFile file, ReadOptions options, boolean skipBad) {
    this.seriesName = Text.printable(source.file().toString());

    this.found = file.understand(source.quantity());
    Inspection read = Inspection.of(file, found, options.around(), options.zone());
    this.fileZone = read.zone();
    this.series = read.series();
    this.planned = series;
    this.source = source;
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
    add(first, offer.flexibility());
    // Only offers with shifts or a store are kept whole; plain ones may come by the million.
    if (hasMoreThanEnvelopes(offer) || offers.size() < MAX_KEPT) {
      offers.add(offer);
    }
  }

  @Override
  public void undated(Flexibility asset) {
    add(day == null ? open(series, fileZone) : day, asset);
  }

  @Override
  public void refused(BadInputException refusal) {
    if (!skipBad) {
      throw refusal;
    }
    refusals.add(refusal);
  }

  private static boolean hasMoreThanEnvelopes(Offer offer) {
    return !offer.flexibility().shifts().isEmpty() || offer.flexibility().store() != null;
  }

  /** Empty unless every entry is an offer, and some have more than envelopes. */
  Optional<List<Offer>> wholeOffers() {
    return Optional.of(offers)
        .filter(
            all -> all.size() == taken && all.stream().anyMatch(PlanInput::hasMoreThanEnvelopes));
  }

  /** Empty for the paper's solver, which has the fleet. */
  List<Flexibility> assets() {
    return assets;
  }

  List<BadInputException> refusals() {
    return refusals;
  }

  Day day() {
    if (day == null) {
      throw new BadInputException(Fault.MISSING_DATA, "every envelope was refused");
    }
    if (!source.mayLack()) {
      planned.requireComplete(seriesName);
    } else if (planned.values().stream().allMatch(Double::isNaN)) {
      throw new BadInputException(
          Fault.MISSING_DATA,
          seriesName + " has no value from " + planned.start() + " to " + planned.end());
    }
    return day;
  }

  private void add(Day to, Flexibility asset) {
    to.fleet.add(asset);
    taken++;
    if (SolverChoice.ofEnvelopes(to.request) != SolverChoice.PAPER) {
      assets.add(asset);
    }
  }

  private Day open(Series slots, ZoneId zone) {
    // Gaps are refused in day(). Here, the blame would fall on the entry being read.
    planned = slots;
    Request request =
        source
            .toRequest()
            .apply(slots.values().map(kw -> Double.isNaN(kw) && !source.mayLack() ? 0 : kw), found);
    day = new Day(slots.start(), zone, request, Fleet.builderFor(request));
    return day;
  }
}
