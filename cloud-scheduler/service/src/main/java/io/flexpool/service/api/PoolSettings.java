package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonInclude;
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
import io.flexpool.service.body.Fields;
import io.flexpool.service.body.IgnoredInput;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.feeds.PriceSource;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.operation.rules.StandingObjective;
import io.flexpool.service.storage.ChangedDays;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.LoadStates;
import io.flexpool.service.storage.LockedPool;
import io.flexpool.service.storage.Locks;
import io.flexpool.service.storage.PaymentRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.PriceRow;
import io.flexpool.service.storage.TariffRows;
import io.flexpool.time.Times;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What an operator sets of a pool. What is left out takes its default, but the currency and what
 * statements depend on stay.
 *
 * @param gateTime when each day is planned, on the day before
 * @param currency of savings and payments
 * @param holidays the dates on which the grid's load is like a Sunday's
 * @param makeUpLosses whether each household's loss of a month is made up before payments are
 *     shared
 * @param issuer who issues the households' statements, such as a name and an address
 * @param eurRate what a euro is worth in the pool's currency, for prices that come in euros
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
    @Nullable String currency,
    @Nullable List<String> holidays,
    @Nullable Boolean makeUpLosses,
    @Nullable String issuer,
    @Nullable Double eurRate)
    implements Body {
  static final LocalTime DEFAULT_GATE_TIME = LocalTime.of(18, 0);
  private static final int MAX_HOLIDAYS = 400;

  /**
   * A standing objective. Its kind is peak, self_consumption or cost. Its billing period is day or
   * month.
   */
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
      @Nullable Double paidPeakKw,
      @Nullable String billingPeriod) {}

  void applyTo(LockedPool held, IgnoredInput ignored) {
    PoolRow pool = held.row();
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
        located ? Checks.within("latitude", Fields.needed("latitude", latitude), -90, 90) : null;
    pool.longitude =
        located
            ? Checks.within("longitude", Fields.needed("longitude", longitude), -180, 180)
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
            : priceSource.requireZone(Fields.needed("bidding_zone", biddingZone));

    List<String> dates = Objects.requireNonNullElse(holidays, List.of());
    Checks.length("holidays", dates.size(), 0, MAX_HOLIDAYS);
    pool.holidays =
        dates.stream()
            .map(date -> Times.date("holidays", String.valueOf(date)).toString())
            .distinct()
            .sorted()
            .collect(Collectors.joining(","));
    LoadStates.markOutdated(pool.id);

    pool.objective = null;
    if (objective != null) {
      JsonObject json = JsonSource.parseOwn(JsonBinding.tree(objective).toString());
      ignored.addUnused(
          "objective.",
          objective,
          BadInputException.locating("objective", () -> StandingObjective.read(json)).fields());
      pool.objective = json.toBuilder().toString();
    }
    Double rate = eurRate == null ? null : Checks.within("eur_rate", eurRate, 0.01, 1000);
    if (!Objects.equals(rate, pool.eurRate)) {
      PriceRow.retryNow(pool.id);
    }
    pool.eurRate = rate;
    pool.makeUpLosses = Objects.requireNonNullElse(makeUpLosses, pool.makeUpLosses);
    pool.issuer = issuer == null ? pool.issuer : RequestContext.plain("issuer", issuer, 300);
    if (currency != null && !currency.equals(pool.currency)) {
      changeCurrency(pool, currency);
    }
  }

  private static void changeCurrency(PoolRow pool, String currency) {
    DayAheadPrices.requireCurrency(currency);
    Locks.settlement(pool.id);
    if (PaymentRow.anyOf(pool.id)
        || !TariffRows.of(pool.id).isEmpty()
        || !ChangedDays.closedMonths(pool.id).isEmpty()
        || ContractRow.of(pool.id).stream().anyMatch(contract -> contract.peerDomain != null)) {
      throw new ConflictException(
          "the pool has payments, tariffs, closed months or a UFTP contract in "
              + pool.currency
              + "; its currency cannot change");
    }
    pool.currency = currency;
    ChangedDays.markAll(pool.id);
  }
}
