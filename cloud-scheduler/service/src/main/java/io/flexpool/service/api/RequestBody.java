package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.Records;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.flexpool.time.Times;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A request. Its kind says which fields it has. In place of its array, a follow or a limit may have
 * {@code kw} from one time of day until another.
 */
@RegisterForReflection
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RequestBody(
    Kind kind,
    @Nullable Integer priority,
    @Nullable Double targetKw,
    @Nullable SlotValues loadKw,
    @Nullable SlotValues productionKw,
    @Nullable Boolean partial,
    @Nullable Double marginKw,
    @Nullable Boolean steerMargin,
    @Nullable SlotValues requestKw,
    @Nullable SlotValues limitKw,
    @Nullable String currency,
    @Nullable Double feePerKwh,
    @Nullable Double peakChargePerKw,
    @Nullable Double paidPeakKw,
    @Nullable SlotValues pricesPerMwh,
    @Nullable SlotValues otherLoadKw,
    @Nullable Double kw,
    @Nullable String from,
    @Nullable String until)
    implements Body {
  static final String DESCRIPTION =
      "JSON with kind: peak (load_kw, target_kw), self_consumption (production_kw), follow"
          + " (request_kw, margin_kw, partial), limit (limit_kw) or cost (prices_per_mwh, currency,"
          + " fee_per_kwh, peak_charge_per_kw, paid_peak_kw, other_load_kw). A follow or a limit"
          + " may have kw, from and until in place of its array. Or a file of power or prices over"
          + " time, with the single numbers as query parameters. A priority, from 0 (first) to"
          + " 1000, is 100 unless given.";

  /** What is asked. */
  @Schema(name = "RequestKind")
  public enum Kind {
    PEAK,
    SELF_CONSUMPTION,
    FOLLOW,
    LIMIT,
    COST
  }

  static RequestBody of(Request request) {
    return Records.readOwn(RequestBody.class, RequestJson.write(request).toString());
  }

  static RequestBody of(Agenda.Item item) {
    return Records.readOwn(RequestBody.class, RequestJson.write(item).toString());
  }

  Request toRequest(String id, LocalDay day) {
    return switch (kind) {
      case PEAK ->
          new Request.Peak(
              Records.needed("load_kw", loadKw), Records.needed("target_kw", targetKw));
      case SELF_CONSUMPTION ->
          new Request.SelfConsumption(Records.needed("production_kw", productionKw));
      case FOLLOW ->
          new Request.Follow(
              arrayOrBlock("request_kw", requestKw, day, 0),
              orZero(marginKw),
              Boolean.TRUE.equals(partial),
              Objects.requireNonNullElse(steerMargin, RequestJson.steersMarginUnlessTold(id)));
      case LIMIT -> new Request.Limit(arrayOrBlock("limit_kw", limitKw, day, Double.NaN));
      case COST -> {
        SlotValues prices = Records.needed("prices_per_mwh", pricesPerMwh);
        yield new Request.Cost(
            prices,
            Records.needed("currency", currency),
            orZero(feePerKwh),
            orZero(peakChargePerKw),
            orZero(paidPeakKw),
            Objects.requireNonNullElse(otherLoadKw, SlotValues.constant(prices.size(), 0)));
      }
    };
  }

  private SlotValues arrayOrBlock(
      String name, @Nullable SlotValues array, LocalDay day, double elsewhere) {
    if (array != null || kw == null) {
      return Records.needed(name, array);
    }
    double blockKw = kw;
    int first = slot("from", Records.needed("from", from), day);
    int end =
        List.of("24:00", "00:00").contains(Records.needed("until", until))
            ? day.slots()
            : slot("until", Records.needed("until", until), day);
    Checks.require(first < end, "until must be later in the day than from");
    return SlotValues.generate(day.slots(), t -> t >= first && t < end ? blockKw : elsewhere);
  }

  private static int slot(String name, String time, LocalDay day) {
    return Slots.index(day.start(), Slots.requireStart(name, day.at(Times.timeOfDay(name, time))));
  }

  private static double orZero(@Nullable Double value) {
    return value == null ? 0 : value;
  }
}
