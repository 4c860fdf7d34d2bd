package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.FileContent;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Rewrites ENTSO-E's document of day-ahead prices, type A44, as a plain table of slots. */
final class EntsoeReply {
  private static final int MAX_SLOTS = 400_000;

  private static final Map<String, Integer> RESOLUTIONS =
      Map.of("PT15M", 1, "PT30M", 2, "PT60M", 4, "PT1H", 4);

  /** {@code holds} says that a point is left out while the price stays the same. */
  private record Period(
      Instant start,
      int slots,
      int pointSlots,
      boolean holds,
      NavigableMap<Integer, Double> points) {}

  /** The fields of the document, and of the series, period and point in hand, by their names. */
  private final NamedTexts fields = new NamedTexts();

  private final List<Period> periods = new ArrayList<>();
  private NavigableMap<Integer, Double> points = new TreeMap<>();
  private String unit = "";
  private long slotsRead;

  private EntsoeReply() {}

  static Optional<PlainTable> recognise(FileContent file) {
    if (!XmlText.mentions(file, "_MarketDocument")) {
      return Optional.empty();
    }
    EntsoeReply reply = new EntsoeReply();
    XmlText.parse(file, element -> reply.end(element.name(), element.text()));
    return Optional.of(reply.table());
  }

  private void end(String element, String content) {
    switch (element) {
      case "type" ->
          Checks.require(
              content.equals("A44"), "type must be A44, for prices, not " + Text.quote(content));
      case "Point" -> {
        double position = Checks.within("position", fields.takeNumber("position"), 1, MAX_SLOTS);
        Checks.require(
            points.put((int) position, fields.takeNumber("price.amount")) == null,
            "position " + (int) position + " occurs twice");
      }
      case "Period" -> endPeriod();
      case "TimeSeries" -> fields.clear();
      case "start",
          "end",
          "resolution",
          "position",
          "price.amount",
          "curveType",
          "text",
          "currency_Unit.name",
          "price_Measure_Unit.name",
          "contract_MarketAgreement.type",
          "classificationSequence_AttributeInstanceComponent.position" ->
          fields.put(element, content);
      default -> {}
    }
  }

  private void endPeriod() {
    Instant start = time("start");
    long slots = Duration.between(start, time("end")).toSeconds() / Slots.SECONDS;
    String resolution = fields.take("resolution");
    int pointSlots = RESOLUTIONS.getOrDefault(resolution, 0);
    Checks.require(
        pointSlots > 0, "resolution must be PT15M, PT30M or PT60M, not " + Text.quote(resolution));
    Checks.require(slots > 0, "the period must end after its start");
    slotsRead += slots;
    requireFew(slotsRead / 2);

    // Some zones have a second auction, whose prices are not those that are billed.
    boolean main =
        fields.or("classificationSequence_AttributeInstanceComponent.position", "1").equals("1")
            && fields.or("contract_MarketAgreement.type", "A01").equals("A01");
    if (main) {
      String own =
          fields.or("currency_Unit.name", "") + "/" + fields.or("price_Measure_Unit.name", "MWH");
      Checks.require(unit.isEmpty() || unit.equals(own), "changes the unit to " + Text.quote(own));
      unit = own;
      periods.add(
          new Period(
              start, (int) slots, pointSlots, fields.or("curveType", "").equals("A03"), points));
    }
    points = new TreeMap<>();
  }

  /**
   * Where periods overlap, the finer one stands. A point past its period's end counts for nothing.
   */
  private PlainTable table() {
    if (periods.isEmpty()) {
      String reason = fields.or("text", "");
      throw new BadInputException(
          Fault.MISSING_DATA,
          "holds no prices of the main day-ahead auction"
              + (reason.isEmpty() ? "" : ": " + Text.quote(reason)));
    }
    Instant start =
        periods.stream().map(Period::start).min(Comparator.naturalOrder()).orElseThrow();
    long slots =
        periods.stream()
            .mapToLong(
                period ->
                    Duration.between(start, period.start).toSeconds() / Slots.SECONDS
                        + period.slots)
            .max()
            .orElseThrow();
    requireFew(slots);
    double[] prices = new double[(int) slots];
    Arrays.fill(prices, Double.NaN);
    periods.sort(Comparator.comparingInt(period -> -period.pointSlots));
    for (Period period : periods) {
      int first = Slots.index(start, period.start);
      for (int t = 0; t < period.slots; t++) {
        int position = t / period.pointSlots + 1;
        Map.Entry<Integer, Double> point = period.points.floorEntry(position);
        if (point != null && (period.holds || point.getKey() == position)) {
          prices[first + t] = point.getValue();
        }
      }
    }
    return PlainTable.ofPrices(unit, prices, t -> Slots.plus(start, t), "");
  }

  private static void requireFew(long slots) {
    if (slots > MAX_SLOTS) {
      throw new BadInputException(Fault.TOO_LARGE, "the file passes the limit of 11 years");
    }
  }

  private Instant time(String name) {
    Instant time = fields.takeTime(name);
    Slots.requireStart(name, time);
    return time;
  }
}
