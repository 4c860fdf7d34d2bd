package io.flexpool.inspection;

import io.flexpool.json.JsonBuilder;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Series;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.Understood;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was understood of a file, for its owner to check. {@code series} is the part asked for; the
 * file runs from {@code first} to {@code last}.
 */
public record Inspection(
    List<String> columns,
    Understood found,
    Series series,
    Instant first,
    Instant last,
    ZoneId zone) {
  private static final int MAX_GAPS = 1000;

  /** Cut to {@code day} if one is given. Times are shown in {@code zone}, or else in the file's. */
  public static Inspection of(
      DataFile file, Understood found, @Nullable LocalDate day, @Nullable ZoneId zone) {
    ZoneId shown = zone == null ? found.zone() : zone;
    Series all = found.series();
    return new Inspection(
        file.columns(),
        found,
        day == null ? all : all.window(new LocalDay(day, shown)),
        all.start(),
        all.end(),
        shown);
  }

  /**
   * @deprecated pass a {@link DataFile}
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public static Inspection of(
      SeriesFile file, Understood found, @Nullable LocalDate day, @Nullable ZoneId zone) {
    return of((DataFile) file, found, day, zone);
  }

  public String time(Instant instant) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(instant.atZone(zone));
  }

  public JsonBuilder toJson() {
    return new JsonBuilder()
        .put("column", found.column())
        .put("columns", columns, name -> new JsonBuilder().put("name", name))
        .put("file_unit", found.fileUnit())
        .put("form", found.form())
        .put("step_seconds", found.stepSeconds())
        .put("regular", found.regular())
        .put("zone", found.zone().getId())
        .put("rows", found.rows())
        .put("first", time(first))
        .put("last", time(last))
        .put("start", time(series.start()))
        .put("end", time(series.end()))
        .put("unit", found.seriesUnit())
        .put("missing_slots", series.gaps().stream().mapToLong(Series::size).sum())
        .put(
            "gaps",
            series.gaps().stream().limit(MAX_GAPS).toList(),
            gap -> new JsonBuilder().put("start", time(gap.start())).put("end", time(gap.end())))
        .put("values", series.values());
  }
}
