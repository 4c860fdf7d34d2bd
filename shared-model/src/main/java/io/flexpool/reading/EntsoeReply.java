package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.FileContent;
import io.flexpool.time.Slots;
import java.io.BufferedReader;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Rewrites ENTSO-E's document of day-ahead prices, type A44, as a plain table of slots. */
final class EntsoeReply {
  private static final int MAX_SLOTS = 400_000;
  private static final int MAX_DEPTH = 12;
  private static final int MAX_TEXT = 500;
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
  private final Map<String, String> fields = new HashMap<>();

  private final List<Period> periods = new ArrayList<>();
  private NavigableMap<Integer, Double> points = new TreeMap<>();
  private String unit = "";
  private long slotsRead;

  private EntsoeReply() {}

  static Optional<PlainTable> recognise(FileContent file) {
    String head = file.head(4096).strip();
    return head.startsWith("<") && head.contains("_MarketDocument")
        ? Optional.of(file.parse(new EntsoeReply()::read))
        : Optional.empty();
  }

  private PlainTable read(BufferedReader text) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(text);
      StringBuilder content = new StringBuilder();
      for (int depth = 0; xml.hasNext(); ) {
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          Checks.require(++depth <= MAX_DEPTH, "is nested more deeply than a document of ENTSO-E");
          content.setLength(0);
        } else if (event == XMLStreamConstants.CHARACTERS && content.length() < MAX_TEXT) {
          content.append(xml.getText());
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          depth--;
          try {
            end(xml.getLocalName(), content.toString().strip());
          } catch (BadInputException e) {
            throw e.in("line " + xml.getLocation().getLineNumber());
          }
        }
      }
    } catch (XMLStreamException e) {
      String place = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber();
      throw new BadInputException(Fault.MALFORMED, "is not valid XML" + place);
    }
    return table();
  }

  private void end(String element, String content) {
    switch (element) {
      case "type" ->
          Checks.require(
              content.equals("A44"), "type must be A44, for prices, not " + Text.quote(content));
      case "Point" -> {
        double position = Checks.within("position", number("position"), 1, MAX_SLOTS);
        Checks.require(
            points.put((int) position, number("price.amount")) == null,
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
    String resolution = take("resolution");
    int pointSlots = RESOLUTIONS.getOrDefault(resolution, 0);
    Checks.require(
        pointSlots > 0, "resolution must be PT15M, PT30M or PT60M, not " + Text.quote(resolution));
    Checks.require(slots > 0, "the period must end after its start");
    slotsRead += slots;
    requireFew(slotsRead / 2);

    // Some zones have a second auction, whose prices are not those that are billed.
    boolean main =
        fields
                .getOrDefault("classificationSequence_AttributeInstanceComponent.position", "1")
                .equals("1")
            && fields.getOrDefault("contract_MarketAgreement.type", "A01").equals("A01");
    if (main) {
      String own =
          fields.getOrDefault("currency_Unit.name", "")
              + "/"
              + fields.getOrDefault("price_Measure_Unit.name", "MWH");
      Checks.require(unit.isEmpty() || unit.equals(own), "changes the unit to " + Text.quote(own));
      unit = own;
      periods.add(
          new Period(
              start, (int) slots, pointSlots, "A03".equals(fields.get("curveType")), points));
    }
    points = new TreeMap<>();
  }

  /**
   * Where periods overlap, the finer one stands. A point past its period's end counts for nothing.
   */
  private PlainTable table() {
    if (periods.isEmpty()) {
      String reason = fields.get("text");
      throw new BadInputException(
          Fault.MISSING_DATA,
          "holds no prices of the main day-ahead auction"
              + (reason == null ? "" : ": " + Text.quote(reason)));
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

  private String take(String name) {
    String text = fields.remove(name);
    if (text == null) {
      throw new BadInputException(Fault.MALFORMED, name + " is missing");
    }
    return text;
  }

  private double number(String name) {
    String text = take(name);
    Checks.require(
        text.matches("[-+]?\\d{1,12}(\\.\\d{1,20})?"),
        name + " must be a number, not " + Text.quote(text));
    return Double.parseDouble(text);
  }

  private Instant time(String name) {
    String text = take(name);
    try {
      OffsetDateTime time = OffsetDateTime.parse(text);
      Checks.within("the year", time.getYear(), 1971, 2150);
      Slots.requireStart(name, time.toInstant());
      return time.toInstant();
    } catch (DateTimeParseException e) {
      throw new BadInputException(
          Fault.MALFORMED,
          name + " must be a time such as 2026-01-21T23:00Z, not " + Text.quote(text));
    }
  }
}
