package io.flexpool.service.api;

import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.message.Messages;
import io.flexpool.series.Quantity;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.service.storage.PoolDay;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads requests and weather from a body: our JSON, or a user's file with query parameters. */
final class Uploads {
  private Uploads() {}

  static Request request(Call call, PoolDay day, byte @Nullable [] body) {
    if (call.sendsJson()) {
      return RequestJson.read(Call.json(body));
    }
    String kind = call.parameter("kind").orElse("");
    Checks.require(
        List.of("peak", "self_consumption", "follow").contains(kind),
        "a file needs the parameter kind: peak, self_consumption or follow");
    SlotValues kw =
        file(body, List.of(Quantity.POWER))
            .powerKw()
            .window(day.day())
            .requireComplete("on " + day.date() + ", the file");
    return switch (kind) {
      case "peak" ->
          new Request.Peak(
              kw,
              call.number("target_kw")
                  .orElseThrow(
                      () ->
                          new BadInputException(
                              Fault.MALFORMED, "the parameter target_kw is missing")));
      case "follow" ->
          new Request.Follow(
              kw,
              call.number("margin_kw").orElse(0),
              call.parameter("partial").equals(Optional.of("true")));
      default -> new Request.SelfConsumption(kw);
    };
  }

  static Weather weather(Call call, byte @Nullable [] body) {
    return call.sendsJson()
        ? Messages.readWeather(Call.json(body))
        : Weather.of(file(body, List.of(Quantity.OUTDOOR, Quantity.GHI)));
  }

  private static SeriesFile file(byte @Nullable [] body, List<Quantity> columns) {
    return SeriesFile.read(body == null ? new byte[0] : body, columns);
  }
}
