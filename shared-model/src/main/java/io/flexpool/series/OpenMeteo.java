package io.flexpool.series;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonObject;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads the hourly or 15-minute weather in an answer of Open-Meteo's API. */
public final class OpenMeteo {
  private OpenMeteo() {}

  /** Needs {@code timeformat=unixtime}, in °C. */
  public static Weather read(JsonObject answer) {
    JsonObject hourly = answer.object("hourly");
    long[] seconds =
        hourly.values("time").requireWithin("time", 0, 7e9).stream()
            .mapToLong(time -> (long) time)
            .toArray();
    Checks.length("time", seconds.length, 1, 24 * 366);
    Checks.require(
        IntStream.range(1, seconds.length)
            .allMatch(i -> seconds[i] > seconds[i - 1] && seconds[i] - seconds[i - 1] <= 86_400),
        "time must rise in steps of a day at most");
    Steps steps = new Steps(seconds, false);
    Function<String, Samples> column =
        name ->
            new Samples(
                seconds,
                steps.ends(),
                hourly.values(name).requireSize(name, seconds.length).toArray(),
                -steps.usual / 2);
    return Weather.of(column.apply("temperature_2m"), column.apply("shortwave_radiation"));
  }
}
