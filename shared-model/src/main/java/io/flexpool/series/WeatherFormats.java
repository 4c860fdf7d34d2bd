package io.flexpool.series;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import io.flexpool.table.Tables;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rewrites EPW, PVGIS typical years and Open-Meteo's JSON as plain tables. */
final class WeatherFormats {
  private static final int MAX_YEAR_ROWS = 9000;
  private static final int MAX_JSON_VALUES = 1_200_000;
  private static final Pattern PVGIS_TIME =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d):(\\d\\d)(\\d\\d)");
  private static final Map<String, String> PVGIS_NAMES =
      Map.of(
          "T2m",
          "T2m outdoor temperature °C",
          "G(h)",
          "G(h) global irradiance (GHI) W/m2",
          "Gd(h)",
          "Gd(h) diffuse irradiance (DHI) W/m2",
          "Gb(n)",
          "Gb(n) beam irradiance W/m2");

  private WeatherFormats() {}

  static Optional<PlainTable> recognise(FileContent file, @Nullable LocalDate around) {
    String head = file.head(4096).replace("\"", "").strip().toLowerCase(Locale.ROOT);
    if (head.startsWith("{") || head.matches("(?s)\\[\\s*[{\\[].*")) {
      return Optional.of(table(file.parse(WeatherFormats::openMeteo), OptionalLong.empty()));
    }
    if (head.startsWith("location") && head.contains("design conditions")) {
      return Optional.of(epw(Tables.rows(file).first(MAX_YEAR_ROWS), around));
    }
    if (head.contains("time(utc)") && head.matches("(?s).*month[,;\t]year.*")) {
      return Optional.of(pvgis(Tables.rows(file).first(MAX_YEAR_ROWS), around));
    }
    return Optional.empty();
  }

  /** Hours run from 1 to 24 in standard time, and irradiance is that of the hour before. */
  private static PlainTable epw(List<Row> rows, @Nullable LocalDate around) {
    String hours = rows.get(0).cell(8).replace(',', '.');
    Checks.require(
        hours.matches("[-+]?1?[0-4](\\.\\d{1,3})?|[-+]?\\d(\\.\\d{1,3})?"),
        "line 1: field 9 must be the hours from UTC, not " + Text.quote(hours));
    ZoneOffset offset = ZoneOffset.ofTotalSeconds(60 * (int) (Double.parseDouble(hours) * 60));
    List<Row> data = new ArrayList<>();
    for (Row row : rows) {
      if (row.cell(0).matches("\\d{4}")) {
        Checks.require(
            row.cells().size() > 15
                && String.join(" ", row.cells().subList(1, 4)).matches("\\d\\d? \\d\\d? \\d\\d?"),
            "line " + row.line() + ": is not a row of EPW");
        String day = "%s-%s-%s ".formatted(row.cell(0), row.cell(1), row.cell(2));
        // The first row also stands for midnight, or the year would lack its first hour.
        for (String hour :
            data.isEmpty() && row.cell(3).matches("0?1")
                ? List.of("0", "1")
                : List.of(row.cell(3))) {
          data.add(
              new Row(
                  row.line(),
                  List.of(
                      day + hour + ":00" + offset,
                      row.cell(6).replaceFirst("^99[.,]9$", ""),
                      row.cell(13).replaceFirst("^9999.*", ""),
                      row.cell(15).replaceFirst("^9999.*", ""))));
        }
      }
    }
    return typicalYear(
        List.of(
            "time",
            "Dry bulb outdoor temperature °C",
            "Global horizontal irradiance (GHI) W/m2",
            "Diffuse horizontal irradiance (DHI) W/m2"),
        data,
        around,
        -1800);
  }

  private static PlainTable pvgis(List<Row> rows, @Nullable LocalDate around) {
    List<String> header = List.of();
    List<Row> data = new ArrayList<>();
    long shift = 0;
    for (Row row : rows) {
      Matcher time = PVGIS_TIME.matcher(row.cell(0));
      if (row.cell(0).matches("Irradiance Time Offset \\(h\\): -?0\\.\\d+")) {
        shift = Math.round(3600 * Double.parseDouble(row.cell(0).replaceFirst(".*: ", "")));
      } else if (row.cell(0).equalsIgnoreCase("time(UTC)")) {
        header = row.cells().stream().map(name -> PVGIS_NAMES.getOrDefault(name, name)).toList();
      } else if (time.matches()) {
        data.add(withTime(row, time.replaceFirst("$1-$2-$3 $4:$5Z")));
      }
    }
    return typicalYear(header, data, around, shift);
  }

  /**
   * Its months come from different years. It is laid on the first row's, or on the three around a
   * day.
   */
  private static PlainTable typicalYear(
      List<String> header, List<Row> data, @Nullable LocalDate around, long shift) {
    Checks.require(
        !data.isEmpty() && data.size() <= 8785,
        "must hold the hours of one year at most, and some");
    int middle =
        around == null ? Integer.parseInt(data.get(0).cell(0).substring(0, 4)) : around.getYear();
    int reach = around == null ? 0 : 1;
    List<Row> rows = new ArrayList<>(List.of(new Row(0, header)));
    for (int year = middle - reach; year <= middle + reach; year++) {
      for (Row row :
          data.subList(
              year > middle - reach && data.size() > 1 && data.get(0).line() == data.get(1).line()
                  ? 1
                  : 0,
              data.size())) {
        String rest = row.cell(0).substring(4);
        if (Year.isLeap(year) || !rest.matches("-0?2-29 .*")) {
          rows.add(withTime(row, year + rest));
        }
      }
    }
    return table(rows, OptionalLong.of(shift));
  }

  /** Local times in an answer all have the one offset that it names. */
  private static List<Row> openMeteo(BufferedReader text) throws IOException {
    Map<String, Map<String, List<String>>> blocks = new HashMap<>();
    int offsetSeconds = 0;
    try (JsonParser json = new JsonFactory().createParser(text)) {
      int count = 0;
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        JsonStreamContext place = json.getParsingContext();
        Checks.require(
            ++count <= MAX_JSON_VALUES
                && place.getNestingDepth() <= 3
                && (!token.isScalarValue() || json.getTextLength() <= 100),
            "is no answer of Open-Meteo, or passes the limit of " + MAX_JSON_VALUES + " values");
        JsonStreamContext field = place.inArray() ? place.getParent() : place;
        if (token.isScalarValue()
            && field.getNestingDepth() == 2
            && field.getParent().getCurrentName() != null) {
          blocks
              .computeIfAbsent(field.getParent().getCurrentName(), unused -> new LinkedHashMap<>())
              .computeIfAbsent(field.getCurrentName(), unused -> new ArrayList<>())
              .add(
                  token.isNumeric() && "time".equals(field.getCurrentName())
                      ? Long.toString((long) json.getDoubleValue())
                      : json.getText());
          Checks.require(
              blocks.size() < 20 && blocks.values().stream().allMatch(block -> block.size() < 500),
              "has too many fields");
        } else if (token.isNumeric() && "utc_offset_seconds".equals(place.getCurrentName())) {
          offsetSeconds =
              (int) Checks.within("utc_offset_seconds", json.getDoubleValue(), -50_400, 50_400);
        }
      }
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          Fault.MALFORMED,
          "is not valid JSON: " + Text.printable(String.valueOf(e.getOriginalMessage())));
    }
    String name = blocks.containsKey("hourly") ? "hourly" : "minutely_15";
    Map<String, List<String>> columns = blocks.getOrDefault(name, new HashMap<>());
    List<String> times = columns.remove("time");
    if (times == null) {
      throw new BadInputException(
          Fault.MALFORMED, "is JSON, but has no hourly.time as an answer of Open-Meteo does");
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

  private static Row withTime(Row row, String time) {
    return new Row(
        row.line(), Stream.concat(Stream.of(time), row.cells().stream().skip(1)).toList());
  }

  private static PlainTable table(List<Row> rows, OptionalLong shift) {
    return new PlainTable(
        goOn -> {
          int next = 0;
          while (next < rows.size() && goOn.test(rows.get(next))) {
            next++;
          }
        },
        shift,
        "");
  }
}
