package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.table.FileContent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Rewrites a Green Button feed (NAESB ESPI) as one table for each MeterReading of electricity. The
 * feed's links say which ReadingType gives the unit of which values.
 */
final class GreenButtonFeed {
  private static final int MAX_LINKS = 10_000;
  private static final String WATT_HOURS = "72";
  private static final String WATTS = "38";

  /** Unstated, by interval, and instantaneous. All others count up. */
  private static final Set<String> NOT_COUNTING = Set.of("0", "4", "12");

  /** Unstated, and metered on the secondary or the primary side. */
  private static final Set<String> ELECTRICITY = Set.of("0", "1", "2");

  private static final Map<String, String> DIRECTIONS =
      Map.of("0", "Consumption", "1", "Consumption", "4", "Net consumption", "19", "Feed-in");

  private final DocumentSeries series = new DocumentSeries();

  /** By their own addresses. One that is not for us is empty. */
  private final Map<String, Optional<DocumentSeries.Meaning>> readingTypes = new HashMap<>();

  /** The addresses that each MeterReading relates to, by its own. */
  private final Map<String, List<String>> meterReadings = new HashMap<>();

  private final NamedTexts fields = new NamedTexts();
  private final List<String> related = new ArrayList<>();
  private final Set<String> contents = new HashSet<>();

  /**
   * Of the entry in hand, whose links may come after them: the start, the seconds and the value.
   */
  private final List<double[]> readings = new ArrayList<>();

  private int links;

  private GreenButtonFeed() {}

  static Optional<List<PlainTable>> recognise(FileContent file) {
    if (!XmlText.mentions(file, "naesb.org/espi")) {
      return Optional.empty();
    }
    GreenButtonFeed feed = new GreenButtonFeed();
    XmlText.parse(file, feed::end);
    return Optional.of(feed.tables());
  }

  private void end(XmlText.Element element) {
    String name = element.name();
    switch (element.parent() + "/" + name) {
      case "entry/link" ->
          link(
              element.attributes().getOrDefault("rel", ""),
              element.attributes().getOrDefault("href", ""));
      case "content/ReadingType", "content/MeterReading" -> contents.add(name);
      case "ReadingType/uom",
          "ReadingType/powerOfTenMultiplier",
          "ReadingType/flowDirection",
          "ReadingType/accumulationBehaviour",
          "ReadingType/commodity",
          "timePeriod/start",
          "timePeriod/duration",
          "IntervalReading/value" ->
          fields.put(name, element.text());
      case "IntervalBlock/IntervalReading" -> {
        readings.add(
            new double[] {
              fields.takeNumber("start"), fields.takeNumber("duration"), fields.takeNumber("value")
            });
        Checks.length("the list of an entry's readings", readings.size(), 0, 400_000);
      }
      default -> {
        if (name.equals("entry")) {
          endEntry();
        }
      }
    }
  }

  private void link(String relation, String address) {
    if (relation.equals("related")) {
      Checks.length("the list of links", ++links, 0, MAX_LINKS);
      related.add(address);
    } else if (relation.equals("self") || relation.equals("up")) {
      fields.put(relation, address);
    }
  }

  private void endEntry() {
    String self = fields.or("self", "#" + readingTypes.size());
    if (contents.contains("ReadingType")) {
      readingTypes.put(self, meaning());
    }
    if (contents.contains("MeterReading")) {
      meterReadings.put(self, List.copyOf(related));
    }
    Checks.length(
        "the list of ReadingType and MeterReading",
        readingTypes.size() + meterReadings.size(),
        0,
        MAX_LINKS);
    String blocks = fields.or("up", fields.or("self", "").replaceFirst("/[^/]*$", ""));
    readings.stream()
        .filter(each -> each[1] > 0 && each[1] <= DocumentSeries.MAX_SECONDS)
        .forEach(each -> series.add(blocks, (long) each[0], (long) each[1], each[2]));
    readings.clear();
    contents.clear();
    related.clear();
    fields.clear();
  }

  private Optional<DocumentSeries.Meaning> meaning() {
    String unit = fields.or("uom", "");
    String direction = DIRECTIONS.get(fields.or("flowDirection", "0"));
    if (direction == null
        || !Set.of(WATT_HOURS, WATTS).contains(unit)
        || !ELECTRICITY.contains(fields.or("commodity", "0"))
        || !NOT_COUNTING.contains(fields.or("accumulationBehaviour", "0"))) {
      return Optional.empty();
    }
    double exponent =
        fields.or("powerOfTenMultiplier", "").isEmpty()
            ? 0
            : Checks.within(
                "powerOfTenMultiplier", fields.takeNumber("powerOfTenMultiplier"), -12, 12);
    boolean isEnergy = unit.equals(WATT_HOURS);
    return Optional.of(
        new DocumentSeries.Meaning(
            direction + (isEnergy ? "" : " demand"), Math.pow(10, exponent - 3), isEnergy));
  }

  private List<PlainTable> tables() {
    List<PlainTable> tables = new ArrayList<>();
    Map<String, Integer> titles = new HashMap<>();
    for (String blocks : series.names()) {
      typeOf(blocks)
          .ifPresent(
              type -> {
                int number = titles.merge(type.title(), 1, Integer::sum);
                String title = type.title() + (number == 1 ? "" : " " + number) + " (kW)";
                tables.add(
                    series.table(
                        blocks,
                        new DocumentSeries.Meaning(title, type.factor(), type.isEnergy()),
                        null));
              });
    }
    if (tables.isEmpty()) {
      throw new BadInputException(
          Fault.MISSING_DATA,
          "holds no electricity by the hour or finer; gas, meters' totals and daily sums are not"
              + " read");
    }
    return tables;
  }

  private Optional<DocumentSeries.Meaning> typeOf(String blocks) {
    List<Optional<DocumentSeries.Meaning>> linked =
        meterReadings.entrySet().stream()
            .filter(
                reading ->
                    reading.getValue().contains(blocks)
                        || (blocks + "/").startsWith(reading.getKey() + "/"))
            .flatMap(reading -> reading.getValue().stream())
            .flatMap(address -> Stream.ofNullable(readingTypes.get(address)))
            .toList();
    Set<Optional<DocumentSeries.Meaning>> possible =
        Set.copyOf(linked.isEmpty() ? readingTypes.values() : linked);
    Checks.require(
        possible.size() == 1,
        "has an IntervalBlock whose links lead to no single ReadingType, so its unit is not known");
    return possible.iterator().next();
  }
}
