package io.flexpool.service.api;

import io.flexpool.reading.DataFile;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Weather;
import io.flexpool.service.body.Fields;
import io.flexpool.service.body.Upload;
import io.flexpool.table.FileContent;
import io.flexpool.table.Numerals;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Times;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** How an uploaded file is read. They are the commands' options. */
public class FileParameters {
  @QueryParam("column")
  @Parameter(description = "Part of a header, or QUANTITY=TEXT; several are divided by semicolons")
  @Nullable String column;

  @QueryParam("unit")
  @Nullable String unit;

  @QueryParam("stamps")
  @Parameter(description = "start or end")
  @Nullable String stamps;

  @QueryParam("dates")
  @Parameter(description = "dmy or mdy")
  @Nullable String dates;

  @QueryParam("decimal")
  @Parameter(description = "point or comma")
  @Nullable String decimal;

  @QueryParam("zone")
  @Parameter(description = "Of local times; the pool's unless given")
  @Nullable String zone;

  DataFile open(byte @Nullable [] body, LocalDay day) {
    return open(new FileContent("the file", body == null ? new byte[0] : body), day);
  }

  DataFile open(FileContent content, LocalDay day) {
    return new DataFile(
        content,
        new ReadOptions(
            list(column),
            list(unit),
            choice("stamps", stamps, ReadOptions.Stamps.values()),
            choice("dates", dates, ReadOptions.DateOrder.values()),
            choice("decimal", decimal, Numerals.Mark.values()),
            RequestContext.given(zone).map(text -> Times.zone("zone", text)).orElse(day.zone()),
            day.date()));
  }

  Weather weather(Upload<WeatherBody> body, LocalDay day) {
    return body.json()
        .map(json -> new Weather(json.start(), json.outdoorC(), json.ghiWM2()))
        .orElseGet(() -> open(body.file(), day).weather());
  }

  private static List<String> list(@Nullable String parameter) {
    return RequestContext.given(parameter)
        .map(text -> List.of(text.split(";", -1)))
        .orElse(List.of());
  }

  private static <E extends Enum<E>> @Nullable E choice(
      String name, @Nullable String parameter, E[] choices) {
    return RequestContext.given(parameter)
        .map(text -> Fields.choice(name, text, choices))
        .orElse(null);
  }
}
