package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.Fields;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.operation.rules.StandingObjective;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.flexpool.time.Times;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request. Its kind says which fields it has. In place of its array, a follow or a limit may have
 * {@code kw} from one time of day until another.
 */
@RegisterForReflection
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RequestBody(
    Request.Kind kind,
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
    @Nullable String until,
    @Nullable String station)
    implements Body {
  static final String DESCRIPTION =
      "JSON with kind: peak (load_kw, target_kw), self_consumption (production_kw), follow"
          + " (request_kw, margin_kw, steer_margin, partial), limit (limit_kw, other_load_kw) or"
          + " cost (prices_per_mwh, currency, fee_per_kwh, peak_charge_per_kw, paid_peak_kw,"
          + " other_load_kw). A follow or a limit may have kw, from and until in place of its"
          + " array. Or a file of power or prices over time, with the single numbers as query"
          + " parameters. A parameter overrides the field of its name. A priority, from 0 (first)"
          + " to 1000, is 100 unless given. With a station, only its homes serve the request. With"
          + " the parameter if_version, a request that no longer has that version is answered with"
          + " 409.";

  static RequestBody of(Request request) {
    return JsonBinding.readOwn(RequestBody.class, RequestJson.write(request).toString());
  }

  static RequestBody of(Agenda.Item item) {
    return JsonBinding.readOwn(RequestBody.class, RequestJson.write(item).toString());
  }

  Request toRequest(String id, LocalDay day) {
    return switch (kind) {
      case PEAK ->
          new Request.Peak(Fields.needed("load_kw", loadKw), Fields.needed("target_kw", targetKw));
      case SELF_CONSUMPTION ->
          new Request.SelfConsumption(Fields.needed("production_kw", productionKw));
      case FOLLOW ->
          new Request.Follow(
              arrayOrBlock("request_kw", requestKw, day, 0),
              orZero(marginKw),
              Boolean.TRUE.equals(partial),
              Objects.requireNonNullElse(steerMargin, RequestJson.steersMarginUnlessTold(id)));
      case LIMIT ->
          new Request.Limit(
              arrayOrBlock("limit_kw", limitKw, day, Double.NaN)
                  .requireSize("limit_kw", day.slots()),
              otherLoadKw(day));
      case COST -> {
        SlotValues prices =
            Fields.needed("prices_per_mwh", pricesPerMwh)
                .requireSize("prices_per_mwh", day.slots());
        yield new Request.Cost(
            prices,
            Fields.needed("currency", currency),
            orZero(feePerKwh),
            orZero(peakChargePerKw),
            orZero(paidPeakKw),
            otherLoadKw(day));
      }
    };
  }

  RequestBody withoutPriority() {
    return JsonBinding.changed(RequestBody.class, JsonBinding.tree(this).without("priority"));
  }

  /** The fields that its kind uses. */
  Set<String> usedFields() {
    List<String> block = List.of("kw", "from", "until");
    Stream<String> own =
        switch (kind) {
          case PEAK -> Stream.of("load_kw", "target_kw");
          case SELF_CONSUMPTION -> Stream.of("production_kw");
          case FOLLOW ->
              Stream.concat(
                  Stream.of("request_kw", "margin_kw", "steer_margin", "partial"),
                  requestKw == null ? block.stream() : Stream.empty());
          case LIMIT ->
              Stream.concat(
                  Stream.of("limit_kw", "other_load_kw"),
                  limitKw == null ? block.stream() : Stream.empty());
          case COST ->
              Stream.of(
                  "prices_per_mwh",
                  "currency",
                  "fee_per_kwh",
                  "peak_charge_per_kw",
                  "paid_peak_kw",
                  "other_load_kw");
        };
    return Stream.concat(Stream.of("kind", "priority", "station"), own).collect(Collectors.toSet());
  }

  /** A value for each slot or, as in a standing objective, 1, 24 or 96 by the wall clock. */
  private SlotValues otherLoadKw(LocalDay day) {
    SlotValues givenKw = Objects.requireNonNullElse(otherLoadKw, SlotValues.of(0));
    return givenKw.size() != day.slots() && List.of(1, 24, 96).contains(givenKw.size())
        ? StandingObjective.onTheClock(givenKw, day)
        : givenKw;
  }

  private SlotValues arrayOrBlock(
      String name, @Nullable SlotValues array, LocalDay day, double elsewhere) {
    if (array != null || kw == null) {
      return Fields.needed(name, array);
    }
    double blockKw = kw;
    int first = slot("from", Fields.needed("from", from), day);
    int end =
        List.of("24:00", "00:00").contains(Fields.needed("until", until))
            ? day.slots()
            : slot("until", Fields.needed("until", until), day);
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
