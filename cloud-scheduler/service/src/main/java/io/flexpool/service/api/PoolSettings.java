package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.planner.diary.ControlGroup;
import io.flexpool.planner.diary.Policy;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.Records;
import io.flexpool.service.cycle.PriceSource;
import io.flexpool.service.cycle.StandingObjective;
import io.flexpool.service.statement.Books;
import io.flexpool.service.storage.ChangedDays;
import io.flexpool.service.storage.ConflictException;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.PaymentRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.time.Times;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an operator sets of a pool. What is left out takes its default, but the currency stays.
 *
 * @param gateTime when each day is planned, on the day before
 * @param currency of savings and payments
 */
@RegisterForReflection
@JsonInclude(JsonInclude.Include.NON_NULL)
public record PoolSettings(
    String zone,
    @Nullable String gateTime,
    @Nullable Double latitude,
    @Nullable Double longitude,
    @Nullable Boolean openMeteo,
    @Nullable ObjectiveSettings objective,
    @Nullable Double confidence,
    @Nullable Double controlPercent,
    @Nullable PriceSource priceSource,
    @Nullable String biddingZone,
    @Nullable String currency)
    implements Body {
  static final LocalTime DEFAULT_GATE_TIME = LocalTime.of(18, 0);

  /** A standing objective. Its kind is peak, self_consumption or cost. */
  @RegisterForReflection
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record ObjectiveSettings(
      String kind,
      @Nullable Double targetKw,
      @Nullable Double targetFactor,
      @Nullable Double pvKwp,
      @Nullable SlotValues otherLoadKw,
      @Nullable Double feePerKwh,
      @Nullable Double peakChargePerKw,
      @Nullable Double paidPeakKw) {}

  void applyTo(PoolRow pool, ObjectMapper mapper) {
    if (!pool.zone.equals(Times.zone("zone", zone).getId())) {
      throw new ConflictException(
          "the pool's days are stored in " + pool.zone + "; its zone cannot change");
    }
    pool.gateTime =
        gateTime == null
            ? DEFAULT_GATE_TIME
            : Times.timeOfDay("gate_time", gateTime).truncatedTo(ChronoUnit.SECONDS);

    pool.openMeteo = Boolean.TRUE.equals(openMeteo);
    boolean located = pool.openMeteo || latitude != null || longitude != null;
    pool.latitude =
        located ? Checks.within("latitude", Records.needed("latitude", latitude), -90, 90) : null;
    pool.longitude =
        located
            ? Checks.within("longitude", Records.needed("longitude", longitude), -180, 180)
            : null;

    pool.confidence =
        Policy.requireConfidence(
            "confidence", Objects.requireNonNullElse(confidence, Policy.DEFAULT_CONFIDENCE));
    pool.controlPercent =
        ControlGroup.requirePercent(
            "control_percent", Objects.requireNonNullElse(controlPercent, 0.0));
    pool.priceSource = priceSource == null ? null : JsonBuilder.label(priceSource);
    pool.biddingZone =
        priceSource == null
            ? null
            : priceSource.requireZone(Records.needed("bidding_zone", biddingZone));

    pool.objective = null;
    if (objective != null) {
      JsonObject json = JsonSource.parseOwn(mapper.valueToTree(objective).toString());
      BadInputException.locating("objective", () -> StandingObjective.read(json));
      pool.objective = json.toBuilder().toString();
    }
    if (currency != null && !currency.equals(pool.currency)) {
      changeCurrency(pool, currency);
    }
  }

  private static void changeCurrency(PoolRow pool, String currency) {
    DayAheadPrices.requireCurrency(currency);
    Books.lock(pool.id);
    if (PaymentRow.count("pool", pool.id) > 0
        || !ChangedDays.closedMonths(pool.id).isEmpty()
        || ContractRow.count("pool = ?1 and peerDomain is not null", pool.id) > 0) {
      throw new ConflictException(
          "the pool has payments, closed months or a UFTP contract in "
              + pool.currency
              + "; its currency cannot change");
    }
    pool.currency = currency;
    ChangedDays.markAll(pool.id);
  }
}
