package io.flexpool.tariff;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import io.flexpool.time.ClockSpan;
import io.flexpool.time.LocalDay;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a household pays for each kWh, with all fees and taxes, in its pool's currency. */
public sealed interface HomeTariff {
  /** How the kinds are spelled in JSON. */
  enum Kind {
    FLAT,
    TIME_OF_USE,
    DAY_AHEAD
  }

  /** Empty if it needs day-ahead prices, and the day has none. */
  Optional<HomePrices> on(LocalDay day, Optional<SlotValues> dayAheadPerMwh);

  /** In words, such as "0.3 EUR per kWh at all times". */
  String describe(String currency);

  JsonBuilder write();

  static HomeTariff read(JsonObject json) {
    return switch (json.choice("kind", Kind.values())) {
      case FLAT -> new Flat(json.number("price_per_kwh"));
      case TIME_OF_USE ->
          new TimeOfUse(json.number("price_per_kwh"), json.list("periods", Period::read));
      case DAY_AHEAD -> new DayAhead(json.number("fee_per_kwh"));
    };
  }

  private static void requirePrice(String field, double perKwh) {
    Checks.within(field, perKwh, 0, 1e4);
  }

  /** One price at all times. */
  record Flat(double pricePerKwh) implements HomeTariff {
    public Flat {
      requirePrice("price_per_kwh", pricePerKwh);
    }

    @Override
    public Optional<HomePrices> on(LocalDay day, Optional<SlotValues> dayAheadPerMwh) {
      return Optional.of(new HomePrices(SlotValues.constant(day.slots(), pricePerKwh), false));
    }

    @Override
    public String describe(String currency) {
      return "%s %s per kWh at all times".formatted(Text.number(pricePerKwh), currency);
    }

    @Override
    public JsonBuilder write() {
      return new JsonBuilder().put("kind", Kind.FLAT).put("price_per_kwh", pricePerKwh);
    }
  }

  /**
   * The first of its periods that holds sets the price. Outside of all, {@code pricePerKwh} holds.
   */
  record TimeOfUse(double pricePerKwh, List<Period> periods) implements HomeTariff {
    private static final int MAX_PERIODS = 12;

    public TimeOfUse {
      requirePrice("price_per_kwh", pricePerKwh);
      Checks.length("periods", periods.size(), 1, MAX_PERIODS);
      periods = List.copyOf(periods);
    }

    @Override
    public Optional<HomePrices> on(LocalDay day, Optional<SlotValues> dayAheadPerMwh) {
      return Optional.of(
          new HomePrices(
              SlotValues.generate(
                  day.slots(), t -> at(LocalDateTime.ofInstant(day.slotStart(t), day.zone()))),
              false));
    }

    private double at(LocalDateTime time) {
      return periods.stream()
          .filter(period -> period.holds(time))
          .mapToDouble(Period::pricePerKwh)
          .findFirst()
          .orElse(pricePerKwh);
    }

    @Override
    public String describe(String currency) {
      return periods.stream()
          .map(Period::describe)
          .collect(
              Collectors.joining(
                  ", ", "%s %s per kWh, but ".formatted(Text.number(pricePerKwh), currency), ""));
    }

    @Override
    public JsonBuilder write() {
      return new JsonBuilder()
          .put("kind", Kind.TIME_OF_USE)
          .put("price_per_kwh", pricePerKwh)
          .put("periods", periods, Period::write);
    }
  }

  /** The day-ahead price of each slot, and a fee on top. */
  record DayAhead(double feePerKwh) implements HomeTariff {
    public DayAhead {
      Checks.within("fee_per_kwh", feePerKwh, -1e4, 1e4);
    }

    @Override
    public Optional<HomePrices> on(LocalDay day, Optional<SlotValues> dayAheadPerMwh) {
      return dayAheadPerMwh
          .filter(prices -> !Double.isNaN(prices.max()))
          .map(prices -> new HomePrices(prices.map(perMwh -> perMwh / 1000 + feePerKwh), true));
    }

    @Override
    public String describe(String currency) {
      return "the day-ahead price plus %s %s per kWh".formatted(Text.number(feePerKwh), currency);
    }

    @Override
    public JsonBuilder write() {
      return new JsonBuilder().put("kind", Kind.DAY_AHEAD).put("fee_per_kwh", feePerKwh);
    }
  }

  /** The days of the week on which a period holds. They change at midnight. */
  enum Days {
    ALL,
    WEEKDAYS,
    WEEKENDS
  }

  /** A part of the week with a price of its own. Without {@code hours}, it lasts all day. */
  record Period(Days days, @Nullable ClockSpan hours, double pricePerKwh) {
    public Period {
      requirePrice("price_per_kwh", pricePerKwh);
      Checks.require(
          hours != null || days != Days.ALL, "a period needs its hours, its days, or both");
    }

    private boolean holds(LocalDateTime time) {
      boolean weekend = time.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0;
      return (days == Days.ALL || weekend == (days == Days.WEEKENDS))
          && (hours == null || hours.contains(time.toLocalTime()));
    }

    private String describe() {
      return Text.number(pricePerKwh)
          + (hours == null ? "" : " from " + hours.from() + " to " + hours.until())
          + (days == Days.ALL ? "" : " on " + JsonBuilder.label(days));
    }

    private static Period read(JsonObject json) {
      return new Period(
          json.has("days") ? json.choice("days", Days.values()) : Days.ALL,
          json.has("hours") ? ClockSpan.parse("hours", json.text("hours")) : null,
          json.number("price_per_kwh"));
    }

    private JsonBuilder write() {
      JsonBuilder json = new JsonBuilder().put("days", days).put("price_per_kwh", pricePerKwh);
      return hours == null ? json : json.put("hours", hours.toString());
    }
  }
}
