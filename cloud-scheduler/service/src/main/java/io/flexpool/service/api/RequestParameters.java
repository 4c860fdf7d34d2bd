package io.flexpool.service.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.reading.DataFile;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Fields;
import io.flexpool.service.body.IgnoredInput;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.body.Upload;
import io.flexpool.service.feeds.PoolCurrency;
import io.flexpool.service.operation.rules.DayState;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.RequestRules;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.table.FileContent;
import io.flexpool.time.LocalDay;
import jakarta.ws.rs.QueryParam;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * What a request's file does not say itself. They also override the fields of a request in JSON.
 */
public class RequestParameters extends FileParameters {
  @QueryParam("kind")
  @Parameter(description = "For a file: peak, self_consumption, follow, limit or cost")
  @Nullable String kind;

  @QueryParam("priority")
  @Nullable String priority;

  @QueryParam("target_kw")
  @Nullable String targetKw;

  @QueryParam("margin_kw")
  @Nullable String marginKw;

  @QueryParam("partial")
  @Nullable String partial;

  @QueryParam("fee_per_kwh")
  @Nullable String feePerKwh;

  @QueryParam("peak_charge_per_kw")
  @Nullable String peakChargePerKw;

  @QueryParam("paid_peak_kw")
  @Nullable String paidPeakKw;

  /** This and the next are hidden, since a generated client takes parameters by their place. */
  @QueryParam("if_version")
  @Parameter(hidden = true)
  @Nullable String ifVersion;

  @QueryParam("station")
  @Parameter(hidden = true)
  @Nullable String station;

  void requireVersion(DayState day, String id) {
    RequestContext.given(ifVersion).ifPresent(seen -> RequestRules.requireVersion(day, id, seen));
  }

  Agenda.Item item(String id, Upload<RequestBody> body, PoolDay poolDay, IgnoredInput ignored) {
    LocalDay day = poolDay.day();
    if (body.isEmpty() && RequestContext.given(kind).isEmpty()) {
      throw new BadInputException(
          Fault.MALFORMED, "expected a JSON object, or a file with the parameter kind");
    }
    ObjectNode json =
        body.json().map(JsonBinding::tree).orElseGet(() -> read(body.file(), poolDay));
    if (RequestContext.given(kind)
        .filter(named -> !named.equals(json.path("kind").asText()))
        .isPresent()) {
      ignored.add("?kind");
    }
    number("priority", priority).ifPresent(value -> json.put("priority", value));
    number("target_kw", targetKw).ifPresent(value -> json.put("target_kw", value));
    number("margin_kw", marginKw).ifPresent(value -> json.put("margin_kw", value));
    number("fee_per_kwh", feePerKwh).ifPresent(value -> json.put("fee_per_kwh", value));
    number("peak_charge_per_kw", peakChargePerKw)
        .ifPresent(value -> json.put("peak_charge_per_kw", value));
    number("paid_peak_kw", paidPeakKw).ifPresent(value -> json.put("paid_peak_kw", value));
    RequestContext.given(partial)
        .ifPresent(text -> json.put("partial", Fields.flag("partial", text)));

    RequestContext.given(station).ifPresent(text -> json.put("station", text));
    RequestBody request = JsonBinding.changed(RequestBody.class, json);
    ignored.addUnused("", request, request.usedFields());
    return new Agenda.Item(
        id,
        Objects.requireNonNullElse(request.priority(), Agenda.USUAL_PRIORITY),
        request.toRequest(id, day),
        RequestContext.given(request.station()).orElse(null));
  }

  /** A file's values, as the fields that a request of its kind has for them. */
  private ObjectNode read(FileContent content, PoolDay poolDay) {
    LocalDay day = poolDay.day();
    Request.Kind chosen =
        Fields.choice(
            "the parameter kind",
            RequestContext.given(kind)
                .orElseThrow(
                    () ->
                        new BadInputException(
                            Fault.INVALID_VALUE,
                            "a file needs the parameter kind: peak, self_consumption, follow, limit"
                                + " or cost")),
            Request.Kind.values());
    DataFile file = open(content, day);
    String name = "the file";
    Supplier<SlotValues> kw = () -> file.powerKw().requireDay(day, name);
    JsonBuilder json = new JsonBuilder().put("kind", chosen);
    JsonBuilder whole =
        switch (chosen) {
          case PEAK -> {
            json.put("load_kw", kw.get());
            Fields.needed("the parameter target_kw", RequestContext.given(targetKw).orElse(null));
            yield json;
          }
          case SELF_CONSUMPTION -> json.put("production_kw", kw.get());
          case FOLLOW -> json.put("request_kw", kw.get());
          case LIMIT -> {
            SlotValues limitKw = file.powerKw().window(day).values();
            yield json.put(
                "limit_kw", limitKw.stream().allMatch(Double::isNaN) ? kw.get() : limitKw);
          }
          case COST -> {
            DayAheadPrices prices =
                PoolCurrency.of(PoolRow.named(poolDay.pool())).convert(file.prices(), name);
            yield json.put("prices_per_mwh", prices.perMwh().requireDay(day, name))
                .put("currency", prices.currency());
          }
        };
    return JsonBinding.readOwn(ObjectNode.class, whole.toString());
  }

  private static OptionalDouble number(String name, @Nullable String parameter) {
    return RequestContext.given(parameter).stream()
        .mapToDouble(
            text -> {
              Checks.require(
                  text.matches("-?\\d{1,12}(\\.\\d{1,20})?"),
                  name + " must be a number, not " + Text.quote(text));
              return Double.parseDouble(text);
            })
        .findFirst();
  }
}
