package io.flexpool.reading;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Rewrites Open-Meteo's JSON as a plain table, and refuses JSON that nothing else has known. */
final class OpenMeteoReply {
  private static final int MAX_VALUES = 1_200_000;
  private static final String UNKNOWN =
      "is JSON, but no answer of Open-Meteo, PVGIS, Energy-Charts or Nord Pool; export it as CSV";

  private final Map<String, Map<String, List<String>>> blocks = new HashMap<>();
  private int offsetSeconds;

  private OpenMeteoReply() {}

  static Optional<PlainTable> recognise(FileContent file) {
    String head = file.head(4096).strip();
    if (!head.startsWith("{") && !head.matches("(?s)\\[\\s*[{\\[].*")) {
      return Optional.empty();
    }
    return Optional.of(
        PlainTable.ofRows(JsonText.parse(file, new OpenMeteoReply()::read), OptionalLong.empty()));
  }

  private List<Row> read(JsonParser json) throws IOException {
    int count = 0;
    for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
      JsonStreamContext place = json.getParsingContext();
      Checks.require(
          place.getNestingDepth() <= 3
              && (place.getNestingDepth() != 1 || !place.inArray())
              && (!token.isScalarValue() || json.getTextLength() <= 100),
          UNKNOWN);
      JsonStreamContext field = place.inArray() ? place.getParent() : place;
      String block = field.getNestingDepth() == 2 ? field.getParent().getCurrentName() : null;
      if (token.isScalarValue()
          && block != null
          && block.matches("(hourly|minutely_15)(_units)?")) {
        Checks.length("the list of values", ++count, 0, MAX_VALUES);
        Map<String, List<String>> fields =
            blocks.computeIfAbsent(block, unused -> new LinkedHashMap<>());
        fields
            .computeIfAbsent(field.getCurrentName(), unused -> new ArrayList<>())
            .add(
                token.isNumeric() && "time".equals(field.getCurrentName())
                    ? Long.toString((long) json.getDoubleValue())
                    : json.getText());
        Checks.require(fields.size() < 500, "has too many fields");
      } else if (token.isNumeric() && "utc_offset_seconds".equals(place.getCurrentName())) {
        offsetSeconds =
            (int) Checks.within("utc_offset_seconds", json.getDoubleValue(), -50_400, 50_400);
      }
    }
    return rows();
  }

  /** Local times in an answer all have the one offset that it names. */
  private List<Row> rows() {
    String name = blocks.containsKey("hourly") ? "hourly" : "minutely_15";
    Map<String, List<String>> columns = blocks.getOrDefault(name, new HashMap<>());
    List<String> times = columns.remove("time");
    if (times == null) {
      throw new BadInputException(
          Fault.MALFORMED, UNKNOWN + ", or ask Open-Meteo for hourly values");
    }
    List<String> header = new ArrayList<>(List.of("time"));
    columns.forEach(
        (key, values) -> {
          Checks.length(
              name + "." + Text.printable(key), values.size(), times.size(), times.size());
          String usual =
              key.startsWith("temperature") ? "°C" : key.endsWith("radiation") ? "W/m2" : "";
          header.add(
              key
                  + " ("
                  + blocks
                      .getOrDefault(name + "_units", Map.of())
                      .getOrDefault(key, List.of(usual))
                      .get(0)
                  + ")");
        });
    List<Row> rows = new ArrayList<>(List.of(new Row(0, header)));
    for (int i = 0; i < times.size(); i++) {
      List<String> cells =
          new ArrayList<>(
              List.of(
                  times.get(i)
                      + (times.get(i).contains("T")
                          ? ZoneOffset.ofTotalSeconds(offsetSeconds)
                          : "")));
      for (List<String> values : columns.values()) {
        cells.add(values.get(i));
      }
      rows.add(new Row(i + 1, cells));
    }
    return rows;
  }
}
