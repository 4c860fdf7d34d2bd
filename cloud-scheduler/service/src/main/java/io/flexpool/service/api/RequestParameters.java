package io.flexpool.service.api;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.reading.DataFile;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Records;
import io.flexpool.service.body.Upload;
import io.flexpool.table.FileContent;
import io.flexpool.time.LocalDay;
import jakarta.ws.rs.QueryParam;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** What a request that comes as a file does not say itself. */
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

  Agenda.Item item(String id, Upload<RequestBody> body, LocalDay day) {
    if (body.isEmpty() && Call.given(kind).isEmpty()) {
      throw new BadInputException(
          Fault.MALFORMED, "expected a JSON object, or a file with the parameter kind");
    }
    Request request =
        body.json()
            .map(json -> json.toRequest(id, day))
            .orElseGet(() -> read(id, body.file(), day));
    double rank =
        number("priority", priority)
            .orElse(body.json().map(RequestBody::priority).orElse(Agenda.USUAL_PRIORITY));
    Checks.require(rank == Math.rint(rank), "priority must be a whole number, not " + rank);
    return new Agenda.Item(id, (int) rank, request);
  }

  private Request read(String id, FileContent content, LocalDay day) {
    RequestBody.Kind chosen =
        Records.choice(
            "the parameter kind",
            Call.given(kind)
                .orElseThrow(
                    () ->
                        new BadInputException(
                            Fault.INVALID_VALUE,
                            "a file needs the parameter kind: peak, self_consumption, follow, limit"
                                + " or cost")),
            RequestBody.Kind.values());
    DataFile file = open(content, day);
    String name = "on " + day.date() + ", the file";
    Supplier<SlotValues> kw = () -> file.powerKw().window(day).requireComplete(name);
    return switch (chosen) {
      case PEAK ->
          new Request.Peak(
              kw.get(),
              number("target_kw", targetKw)
                  .orElseThrow(
                      () ->
                          new BadInputException(
                              Fault.MALFORMED, "the parameter target_kw is missing")));
      case SELF_CONSUMPTION -> new Request.SelfConsumption(kw.get());
      case FOLLOW ->
          new Request.Follow(
              kw.get(),
              number("margin_kw", marginKw).orElse(0),
              Call.isTrue(partial),
              RequestJson.steersMarginUnlessTold(id));
      case LIMIT -> {
        SlotValues limitKw = file.powerKw().window(day).values();
        yield new Request.Limit(limitKw.stream().allMatch(Double::isNaN) ? kw.get() : limitKw);
      }
      case COST -> {
        DayAheadPrices prices = file.prices();
        yield new Request.Cost(
            prices.perMwh().window(day).requireComplete(name),
            prices.currency(),
            number("fee_per_kwh", feePerKwh).orElse(0),
            number("peak_charge_per_kw", peakChargePerKw).orElse(0),
            number("paid_peak_kw", paidPeakKw).orElse(0),
            SlotValues.constant(day.slots(), 0));
      }
    };
  }

  private static OptionalDouble number(String name, @Nullable String parameter) {
    return Call.given(parameter).stream()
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
