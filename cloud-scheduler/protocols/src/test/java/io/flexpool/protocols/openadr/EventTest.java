package io.flexpool.protocols.openadr;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.protocols.play.PlayedVtn;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Fuzz;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventTest {
  private static final Terms TERMS = new Terms(50, SlotValues.of(10, 20, 30), false);
  private static final JsonObject NO_PROGRAM = JsonSource.parseOwn("{}");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          IMPORT_CAPACITY_LIMIT      | 0   | PT1H   | 80 70   | LIMIT  | 80 80 70 70 NaN
          IMPORT_CAPACITY_LIMIT      | 600 | PT10M  | 80      | LIMIT  | 80 80 NaN NaN NaN
          IMPORT_CAPACITY_LIMIT      | 0   | PT15M  | 10      | LIMIT  | 50 NaN NaN NaN NaN
          DISPATCH_SETPOINT          | 0   | PT30M  | 70 0    | OFFSET | -30 -50 NaN NaN NaN
          DISPATCH_SETPOINT_RELATIVE | 600 | PT20M  | -9      | OFFSET | -3 -9 NaN NaN NaN
          SIMPLE                     | 0   | PT1H   | 0 1 2 3 | OFFSET | 0 -10 -20 -30 NaN
          SIMPLE                     | 900 | P9999Y | 1       | OFFSET | NaN -10 -10 -10 -10
          PRICE                      | 0   | PT15M  | 0.1 0.3 | PRICE  | 200 NaN NaN NaN NaN
          """)
  void becomesValuesBySlot(
      String type,
      int afterSeconds,
      String duration,
      String values,
      Signal.Kind kind,
      String expected) {
    Event event =
        read(
            PlayedVtn.event(
                DAY.start().plusSeconds(afterSeconds), duration, type, numbers(values)));

    assertThat(asked(kind, DAY, event).window(0, 5)).isEqualTo(SlotValues.of(numbers(expected)));
  }

  @Test
  void theHigherPriorityWinsWhereEventsOverlapAndThenTheLowerValue() {
    Event any = read(PlayedVtn.event(DAY.start(), "PT1H", "SIMPLE", 1));
    Event same = read(PlayedVtn.event(DAY.start(), "PT30M", "SIMPLE", 2));
    Event first = read(PlayedVtn.event(DAY.slotStart(1), "PT30M", "SIMPLE", 0).put("priority", 0));

    assertThat(asked(Signal.Kind.OFFSET, DAY, any, first, same).window(0, 4))
        .isEqualTo(SlotValues.of(-20, 0, 0, -10));
  }

  @Test
  void aDurationRepeatsTheIntervalsOrCutsThemShortAlsoOverAClockChange() {
    LocalDay spring = Examples.day("2026-03-29");
    JsonBuilder halves = PlayedVtn.event(DAY.start(), "P1D", "SIMPLE", 1, 2);

    assertThat(asked(Signal.Kind.OFFSET, spring, read(halves.put("duration", "P9999Y"))))
        .isEqualTo(SlotValues.generate(92, t -> t < 48 ? -10 : -20));
    assertThat(asked(Signal.Kind.OFFSET, DAY, read(halves.put("duration", "PT13H"))).window(51, 2))
        .isEqualTo(SlotValues.of(-20, Double.NaN));
  }

  @Test
  void theBeginningOfTimeIsNowAndWithNoDurationCancels() {
    Function<String, Timeline> lasting =
        duration ->
            read(PlayedVtn.event(DAY.start(), "PT1H", "SIMPLE", 1)
                    .put(
                        "intervalPeriod",
                        new JsonBuilder().put("start", "0001-01-01").put("duration", duration)))
                .timeline();

    assertThat(lasting.apply("PT2H").end()).isEqualTo(DAY.slotStart(8));
    assertThat(lasting.apply("P9999Y").isEndless()).isTrue();
    assertThat(lasting.apply("PT0S").isEmpty()).isTrue();
  }

  @Test
  void aRandomisedStartStaysTheSameForAClientAndDiffersBetweenThem() {
    JsonObject json =
        json(
            PlayedVtn.event(DAY.start(), "PT1H", "SIMPLE", 1)
                .put(
                    "intervalPeriod",
                    new JsonBuilder()
                        .put("start", DAY.start())
                        .put("duration", "PT1H")
                        .put("randomizeStart", "PT10M")));

    assertThat(
            Stream.of("a", "b", "c", "a")
                .map(
                    client ->
                        Event.read(json, NO_PROGRAM, TERMS, DAY.start(), client).timeline().start())
                .distinct())
        .hasSize(3)
        .allMatch(start -> Duration.between(start, DAY.start()).abs().toMinutes() < 10);
  }

  /** Six intervals of an hour. Each report is "hour it is due: its intervals". */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "aggregate":true                                                               | 6:012345
          "historical":false                                                             | 0:012345
          "startInterval":1,"numIntervals":2,"frequency":2,"repeat":3                    | 2:01 4:23 6:45
          "frequency":2,"repeat":-1                                                      | 2:01 4:23 6:45
          "startInterval":0,"numIntervals":3,"frequency":1,"repeat":3,"historical":false | 0:012 1:123 2:234
          """)
  void reportsComeDueAsTheUserGuideHasThem(String fields, String expected) {
    Event event =
        read(
            PlayedVtn.event(DAY.start(), "PT1H", "SIMPLE")
                .put(
                    "intervals",
                    List.of(0, 1, 2, 3, 4, 5),
                    id ->
                        new JsonBuilder()
                            .put("id", id)
                            .put("payloads", List.<JsonBuilder>of(), each -> each))
                .put(
                    "reportDescriptors",
                    List.of("{\"payloadType\":\"USAGE\"," + fields + "}"),
                    text -> JsonSource.parseOwn(text).toBuilder()));

    assertThat(
            IntStream.range(0, 9)
                .boxed()
                .flatMap(
                    hour ->
                        event
                            .reports()
                            .get(0)
                            .due(
                                event.timeline(),
                                DAY.slotStart(4 * hour - 3),
                                DAY.slotStart(4 * hour + 1))
                            .stream()
                            .map(
                                due ->
                                    hour
                                        + ":"
                                        + due.intervals().stream()
                                            .map(each -> "" + each.id())
                                            .collect(Collectors.joining()))))
        .containsExactly(expected.split(" ", -1));
  }

  @Test
  void aReportSumsItsSlotsAndSaysWhatIsMissing() {
    Event event =
        read(
            PlayedVtn.event(DAY.start(), "PT30M", "SIMPLE", 1)
                .put("duration", "PT1H")
                .put(
                    "reportDescriptors",
                    List.of("USAGE", "STORAGE_CHARGE_LEVEL"),
                    type ->
                        new JsonBuilder()
                            .put("payloadType", type)
                            .put("numIntervals", 2)
                            .put("startInterval", 1)));
    ReportRequest request = event.reports().get(0);
    Reports reports =
        new Reports(
            Version.V3_1,
            "pool",
            (figure, slot) ->
                SlotValues.of(8, 4, 4, Double.NaN).get(Slots.index(DAY.start(), slot)));

    assertThat(
            reports
                .write(event, request, request.due(event.timeline(), null, DAY.slotStart(5)).get(0))
                .toString())
        .containsSubsequence(
            "AGGREGATED_REPORT", "{\"type\":\"USAGE\",\"values\":[3.0]}", "[\"MISSING\"]")
        .doesNotContain("programID");
    assertThat(event.remarks())
        .containsExactly("Report 2 is not sent: the pool does not know 'STORAGE_CHARGE_LEVEL'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0525 | no payloadDescriptor
          0553 | no payloadDescriptor
          0682 | PRICE
          0752 | no payloadDescriptor
          1075 | PRICE
          1130 | payloadType is missing
          1269 | 'ALERT_GRID_EMERGENCY' is not followed
          1313 | OFFSET
          1385 | PRICE
          1547 | 'CURVE' is not followed
          1614 | OFFSET
          1653 | does not know 'STORAGE_USABLE_CAPACITY'
          1765 | only reports
          1857 | only reports
          1974 | OFFSET
          2008 | 'CONTROL_SETPOINT' is not followed
          2042 | 'CONTROL_SETPOINT' is not followed
          2158 | LIMIT
          2313 | 'CAPACITY_SUBSCRIPTION' is not followed
          2344 | does not know 'CAPACITY_RESERVATION'
          2413 | Its duration is zero
          2476 | 'CAPACITY_AVAILABLE' is not followed
          2552 | 'DISPATCH_INSTRUCTION' is not followed
          2585 | 'DISPATCH_INSTRUCTION' is not followed
          2714 | no payloads
          2739 | no payloads
          2774 | no payloads
          """)
  void eachEventOfTheUserGuideIsARequestOrIsRefusedWithItsCause(String line, String outcome)
      throws IOException {
    String text =
        Files.readString(
                Folders.shared("specs/openadr/3.1.0/user-guide-examples/line-" + line + ".json"))
            .strip()
            .replaceAll("^\\[|]$", "");
    Event event = read(JsonSource.parseOwn(text).toBuilder());
    LocalDay day = LocalDay.containing(event.timeline().start(), ZoneOffset.UTC);

    List<String> kinds =
        Arrays.stream(Signal.Kind.values())
            .filter(
                kind ->
                    DaySignals.of(
                            kind, List.of(event), TERMS, day, () -> SlotValues.constant(96, 100))
                        .isPresent())
            .map(Enum::name)
            .toList();

    assertThat(
            event.isRefused()
                ? String.join(". ", event.remarks())
                : kinds.isEmpty() ? "only reports" : kinds.toString())
        .contains(outcome);
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.0.1", "3.1.0"})
  void readsWhatTheReferenceServerSends(String version) throws IOException {
    Event event =
        read(
            JsonSource.parseOwn(
                Files.readString(
                    Folders.shared("specs/openadr/captured-from-vtn/" + version + "-event.json")))
                .toBuilder());

    assertThat(asked(Signal.Kind.LIMIT, Examples.day("2026-12-22"), event).window(67, 6))
        .isEqualTo(SlotValues.of(Double.NaN, 120.5, 120.5, 120.5, 120.5, Double.NaN));
    assertThat(event.reports()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"PRICE", "SIMPLE", "DISPATCH_SETPOINT"})
  void aDamagedEventIsFollowedOrClearlyRefused(String type) {
    JsonBuilder good =
        PlayedVtn.event(DAY.start(), "PT1H30M", type, 1, 2)
            .put("id", "e")
            .put("priority", 1)
            .put("duration", "P2D")
            .put(
                "reportDescriptors",
                List.of("USAGE"),
                each ->
                    new JsonBuilder()
                        .put("payloadType", each)
                        .put("numIntervals", 2)
                        .put("frequency", 1)
                        .put("repeat", -1));

    assertThat(
            Fuzz.refusals(
                good.toBytes(),
                bytes -> {
                  Event event =
                      Event.read(
                          JsonSource.parse(bytes, bytes.length),
                          NO_PROGRAM,
                          TERMS,
                          DAY.start(),
                          "pool");
                  Arrays.stream(Signal.Kind.values())
                      .forEach(
                          kind ->
                              DaySignals.of(
                                  kind,
                                  List.of(event),
                                  TERMS,
                                  DAY,
                                  () -> SlotValues.constant(96, 9)));
                  event
                      .reports()
                      .forEach(
                          request ->
                              request
                                  .due(event.timeline(), DAY.start(), DAY.end())
                                  .forEach(
                                      due ->
                                          new Reports(Version.V3_0, "pool", (figure, slot) -> 1)
                                              .write(event, request, due)
                                              .toBytes()));
                }))
        .isPositive();
  }

  private static SlotValues asked(Signal.Kind kind, LocalDay day, Event... events) {
    return DaySignals.of(
            kind, List.of(events), TERMS, day, () -> SlotValues.constant(day.slots(), 100))
        .orElseThrow()
        .values();
  }

  private static Event read(JsonBuilder event) {
    return Event.read(json(event), NO_PROGRAM, TERMS, DAY.start(), "pool");
  }

  private static JsonObject json(JsonBuilder event) {
    return JsonSource.parseOwn(event.put("id", "e").toString());
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" +", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
