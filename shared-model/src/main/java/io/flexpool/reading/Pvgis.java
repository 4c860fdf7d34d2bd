package io.flexpool.reading;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.flexpool.input.Checks;
import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import io.flexpool.table.RowSource;
import io.flexpool.table.Tables;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rewrites PVGIS's hourly series and typical years, as CSV or JSON. Its times are UTC. */
final class Pvgis {
  private static final Pattern TIME = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d):(\\d\\d)(\\d\\d)");

  /** One of its names above one of its times. A spreadsheet may have moved them, or added a row. */
  private static final Pattern HOURLY_CSV =
      Pattern.compile(
          "(?ms)(^time[,;\t]|(?i:\\b(T2m|H_sun|WS10m)\\b)).*?"
              + "\\b(19|20)\\d\\d[01]\\d[0-3]\\d:[0-2]\\d[0-5]\\d\\b");

  private static final int MAX_FIELDS = 50;
  private static final Map<String, String> YEAR_NAMES =
      Map.of(
          "T2m", "T2m outdoor temperature °C",
          "G(h)", "G(h) global irradiance (GHI) W/m2",
          "Gd(h)", "Gd(h) diffuse irradiance (DHI) W/m2",
          "Gb(n)", "Gb(n) beam irradiance W/m2");

  private final FileContent file;
  private boolean isYear;
  private long irradianceShift;

  private Pvgis(FileContent file) {
    this.file = file;
  }

  static Optional<PlainTable> recognise(FileContent file, @Nullable LocalDate around) {
    String head = file.head(4096).replace("\"", "").strip();
    String lower = head.toLowerCase(Locale.ROOT);
    Pvgis reader = new Pvgis(file);
    if (head.startsWith("{")) {
      if (!head.matches("(?s).*\\b(inputs|outputs)\\s*:.*")) {
        return Optional.empty();
      }
      RowSource rows = reader::scanJson;
      Checks.require(
          rows.first(2).size() == 2,
          "is JSON, but has no outputs.hourly or outputs.tmy_hourly as an answer of PVGIS does");
      return Optional.of(reader.isYear ? reader.year(rows, around) : hours(rows));
    }
    if (lower.contains("time(utc)") && lower.matches("(?s).*month[,;\t]year.*")) {
      return Optional.of(reader.year(Tables.rows(file), around));
    }
    return HOURLY_CSV.matcher(head).find()
        ? Optional.of(hours(Tables.rows(file)))
        : Optional.empty();
  }

  /** Irradiance is that at the stamp. */
  private static PlainTable hours(RowSource rows) {
    return new PlainTable(
        goOn ->
            rows.scan(
                row ->
                    row.cells().stream().anyMatch("time"::equalsIgnoreCase)
                        ? goOn.test(row)
                            && goOn.test(
                                new Row(
                                    row.line(), row.cells().stream().map(Pvgis::unitOf).toList()))
                        : goOn.test(withUtc(row))),
        OptionalLong.of(0),
        "");
  }

  private static String unitOf(String name) {
    return name.equalsIgnoreCase("P")
        ? "W"
        : name.equalsIgnoreCase("T2m") ? "°C" : name.matches("(?i)G[bdr]?\\(.\\)") ? "W/m2" : "";
  }

  private PlainTable year(RowSource rows, @Nullable LocalDate around) {
    List<String> header = List.of();
    List<Row> data = new ArrayList<>();
    for (Row row : rows.first(TypicalYear.MAX_ROWS)) {
      if (row.cell(0).matches("Irradiance Time Offset \\(h\\): -?0\\.\\d+")) {
        irradianceShift =
            Math.round(3600 * Double.parseDouble(row.cell(0).replaceFirst(".*: ", "")));
      } else if (row.cell(0).matches("(?i)time(\\(UTC\\))?")) {
        header = row.cells().stream().map(name -> YEAR_NAMES.getOrDefault(name, name)).toList();
      } else if (TIME.matcher(row.cell(0)).matches()) {
        data.add(withUtc(row));
      }
    }
    return TypicalYear.laidAround(around, header, data, irradianceShift);
  }

  private static Row withUtc(Row row) {
    return new Row(row.line(), row.cells().stream().map(Pvgis::withUtc).toList());
  }

  private static String withUtc(String cell) {
    Matcher time = TIME.matcher(cell);
    return time.matches() ? time.replaceFirst("$1-$2-$3 $4:$5Z") : cell;
  }

  private void scanJson(Predicate<Row> goOn) {
    JsonText.parse(
        file,
        json -> {
          for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
            String name = Objects.requireNonNullElse(json.currentName(), "");
            if (token.isNumeric() && name.equals("irradiance_time_offset")) {
              irradianceShift =
                  Math.round(3600 * Checks.within(name, json.getDoubleValue(), -1, 1));
            } else if (token == JsonToken.START_ARRAY && name.matches("(tmy_)?hourly")) {
              isYear = name.startsWith("tmy");
              return scanHours(json, goOn);
            }
          }
          return false;
        });
  }

  /** Each hour is an object, and counts as a line. The first one's fields are the header. */
  private static boolean scanHours(JsonParser json, Predicate<Row> goOn) throws IOException {
    List<String> names = new ArrayList<>();
    for (int hour = 1; json.nextToken() == JsonToken.START_OBJECT; hour++) {
      Checks.length("outputs.hourly", hour, 1, Tables.MAX_ROWS);
      Map<String, String> fields = new LinkedHashMap<>(Map.of("time", ""));
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String name = json.currentName().replace("time(UTC)", "time");
        Checks.require(
            json.nextToken().isScalarValue()
                && json.getTextLength() <= 100
                && fields.size() < MAX_FIELDS,
            "is no answer of PVGIS, whose hours are a few short values each");
        fields.put(name, json.getText());
      }
      if (hour == 1) {
        names.addAll(fields.keySet());
      }
      if ((hour == 1 && !goOn.test(new Row(0, names)))
          || !goOn.test(
              new Row(hour, names.stream().map(name -> fields.getOrDefault(name, "")).toList()))) {
        return false;
      }
    }
    Checks.require(
        json.currentToken() == JsonToken.END_ARRAY, "outputs.hourly must be a list of objects");
    return true;
  }
}
