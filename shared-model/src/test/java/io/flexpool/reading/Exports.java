package io.flexpool.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.table.FileContent;
import io.flexpool.table.Numerals;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small documents of each format, which begin at Zurich's midnight of 22 January 2026. */
final class Exports {
  static final Instant START = Instant.parse("2026-01-21T23:00:00Z");

  private Exports() {}

  static DataFile read(String text, String... options) {
    return new DataFile(new FileContent("export", text.getBytes(UTF_8)), options(options));
  }

  /**
   * As on the command line, each with its value, such as {@code --unit kW}. The zone is Zurich
   * unless one is given.
   */
  static ReadOptions options(String... options) {
    Function<String, List<String>> values =
        name ->
            Stream.of(options)
                .filter(option -> option.startsWith(name + " "))
                .map(option -> option.substring(name.length() + 1))
                .toList();
    Function<String, Optional<String>> choice =
        name -> values.apply(name).stream().findFirst().map(text -> text.toUpperCase(Locale.ROOT));
    List<String> zones = values.apply("--zone");
    String zone = zones.isEmpty() ? "Europe/Zurich" : zones.get(zones.size() - 1);
    return new ReadOptions(
        values.apply("--column"),
        values.apply("--unit"),
        choice.apply("--stamps").map(ReadOptions.Stamps::valueOf).orElse(null),
        choice.apply("--dates").map(ReadOptions.DateOrder::valueOf).orElse(null),
        choice.apply("--decimal").map(Numerals.Mark::valueOf).orElse(null),
        zone.equals("none") ? null : ZoneId.of(zone),
        null);
  }

  static Series slots(double... values) {
    return new Series(START, SlotValues.of(values));
  }

  /** Each value holds for four slots. */
  static Series hours(Instant start, double... values) {
    return new Series(start, SlotValues.generate(4 * values.length, slot -> values[slot / 4]));
  }

  static String sdat(String created, String... parts) {
    return "<r:ValidatedMeteredData_12"
        + " xmlns:r=\"http://www.strom.ch\"><r:Header><r:InstanceDocument><r:Creation>"
        + created
        + "</r:Creation><r:Status>9</r:Status></r:InstanceDocument></r:Header>"
        + String.join("\n", parts)
        + "</r:ValidatedMeteredData_12>";
  }

  static String meteringData(String direction, String unit, Instant start, double... volumes) {
    return """
    <r:MeteringData><r:Interval><r:StartDateTime>%s</r:StartDateTime><r:EndDateTime>%s</r:EndDateTime></r:Interval>
    <r:Resolution><r:Resolution>15</r:Resolution><r:Unit>MIN</r:Unit></r:Resolution>
    <r:%sMeteringPoint><r:VSENationalID>CH17</r:VSENationalID></r:%3$sMeteringPoint>
    <r:Product><r:ID>8716867000030</r:ID><r:MeasureUnit>%s</r:MeasureUnit></r:Product>%s</r:MeteringData>\
    """
        .formatted(
            start,
            start.plusSeconds(900L * volumes.length),
            direction,
            unit,
            IntStream.range(0, volumes.length)
                .filter(i -> !Double.isNaN(volumes[i]))
                .mapToObj(
                    i ->
                        "<r:Observation><r:Position><r:Sequence>%s</r:Sequence></r:Position><r:Volume>%s</r:Volume></r:Observation>"
                            .formatted(i + 1, volumes[i]))
                .collect(Collectors.joining()));
  }

  static String greenButton(String... meterReadings) {
    return "<feed xmlns=\"http://www.w3.org/2005/Atom\" xmlns:e=\"http://naesb.org/espi\">"
        + String.join("\n", meterReadings)
        + "</feed>";
  }

  /** Its values come before the type that explains them. */
  static String meterReading(
      int id, int unit, int exponent, int direction, int seconds, int... values) {
    return """
    <entry><content><e:IntervalBlock>%s</e:IntervalBlock></content><link rel="up" href="/m/%s/IntervalBlock"/></entry>
    <entry><link rel="self" href="/m/%2$s"/><link rel="related" href="/t/%2$s"/><content><e:MeterReading/></content></entry>
    <entry><link rel="self" href="/t/%2$s"/><content><e:ReadingType><e:flowDirection>%s</e:flowDirection>
    <e:powerOfTenMultiplier>%s</e:powerOfTenMultiplier><e:uom>%s</e:uom></e:ReadingType></content></entry>\
    """
        .formatted(
            IntStream.range(0, values.length)
                .mapToObj(
                    i ->
                        "<e:IntervalReading><e:timePeriod><e:duration>%s</e:duration><e:start>%s</e:start></e:timePeriod><e:value>%s</e:value></e:IntervalReading>"
                            .formatted(
                                seconds, START.getEpochSecond() + (long) i * seconds, values[i]))
                .collect(Collectors.joining()),
            id,
            direction,
            exponent,
            unit);
  }

  static String nordPool(String... areasBySlot) {
    return IntStream.range(0, areasBySlot.length)
        .mapToObj(
            i ->
                "{\"deliveryStart\":\"%s\",\"deliveryEnd\":\"%s\",\"entryPerArea\":{%s}}"
                    .formatted(
                        START.plusSeconds(900L * i),
                        START.plusSeconds(900L * i + 900),
                        areasBySlot[i]))
        .collect(
            Collectors.joining(
                ",",
                "{\"deliveryDateCET\":\"2026-01-22\",\"multiAreaEntries\":[",
                "],\"blockPriceAggregates\":[{\"min\":1}],\"currency\":\"NOK\"}"));
  }

  static String cells(int count, IntFunction<Object> cell) {
    return IntStream.range(0, count)
        .mapToObj(i -> ";" + cell.apply(i))
        .collect(Collectors.joining());
  }
}
