package io.flexpool.service.api;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.inspection.Inspection;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Messages;
import io.flexpool.planner.io.Workbook;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Quantity;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.table.FileContent;
import io.flexpool.table.Numerals;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Times;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads requests and weather from a body: our JSON, or a user's file with query parameters. */
final class Uploads {
  private Uploads() {}

  static Agenda.Item item(Call call, PoolDay day, String id, byte @Nullable [] body) {
    Agenda.Item item =
        call.sendsJson()
            ? RequestJson.readItem(id, Call.json(body))
            : new Agenda.Item(id, Agenda.USUAL_PRIORITY, request(call, day, body));
    double priority = call.number("priority").orElse(item.priority());
    return new Agenda.Item(
        id, new JsonObject(Map.of("priority", priority)).integer("priority"), item.request());
  }

  private static Request request(Call call, PoolDay day, byte @Nullable [] body) {
    String kind = call.parameter("kind").orElse("");
    Checks.require(
        List.of("peak", "self_consumption", "follow", "limit", "cost").contains(kind),
        "a file needs the parameter kind: peak, self_consumption, follow, limit or cost");
    String name = "on " + day.date() + ", the file";
    if (kind.equals("cost")) {
      DayAheadPrices prices = prices(call, day.day(), body);
      return new Request.Cost(
          prices.perMwh().window(day.day()).requireComplete(name),
          prices.currency(),
          call.number("fee_per_kwh").orElse(0),
          call.number("peak_charge_per_kw").orElse(0),
          call.number("paid_peak_kw").orElse(0),
          SlotValues.constant(day.day().slots(), 0));
    }
    Series read = file(call, day.day(), body).powerKw().window(day.day());
    if (kind.equals("limit") && !read.values().stream().allMatch(Double::isNaN)) {
      return new Request.Limit(read.values());
    }
    SlotValues kw = read.requireComplete(name);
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

  static DayAheadPrices prices(Call call, LocalDay day, byte @Nullable [] body) {
    return DayAheadPrices.of(file(call, day, body));
  }

  static Weather weather(Call call, LocalDay day, byte @Nullable [] body) {
    return call.sendsJson()
        ? Messages.readWeather(Call.json(body))
        : Weather.of(file(call, day, body));
  }

  static Inspection inspect(Call call, LocalDay day, byte @Nullable [] body) {
    SeriesFile file = file(call, day, body);
    Quantity quantity =
        call.parameter("kind").equals(Optional.of("cost")) ? Quantity.PRICE : Quantity.POWER;
    return Inspection.of(file, file.understand(quantity), day.date(), day.zone());
  }

  /** The parameters are the commands' options. Local times are the pool's unless told. */
  private static SeriesFile file(Call call, LocalDay day, byte @Nullable [] body) {
    Function<String, List<String>> list =
        name -> call.parameter(name).map(text -> List.of(text.split(";", -1))).orElse(List.of());
    return new SeriesFile(
        Workbook.orText(new FileContent("the file", body == null ? new byte[0] : body)),
        new ReadOptions(
            list.apply("column"),
            list.apply("unit"),
            choice(call, "stamps", ReadOptions.Stamps.values()),
            choice(call, "dates", ReadOptions.DateOrder.values()),
            choice(call, "decimal", Numerals.Mark.values()),
            call.parameter("zone").map(text -> Times.zone("zone", text)).orElse(day.zone()),
            day.date()));
  }

  private static <E extends Enum<E>> @Nullable E choice(Call call, String name, E[] choices) {
    return call.parameter(name)
        .map(text -> new JsonObject(Map.of(name, text)).choice(name, choices))
        .orElse(null);
  }
}
