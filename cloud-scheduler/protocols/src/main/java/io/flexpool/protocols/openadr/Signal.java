package io.flexpool.protocols.openadr;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Quantity;
import io.flexpool.series.SlotValues;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;

/**
 * One type of payload in an event that a pool can act on.
 *
 * @param convert from its values to kW, or to a price per MWh
 * @param currency empty unless it is a price
 */
public record Signal(Type type, DoubleUnaryOperator convert, String currency) {
  /** Signals of one kind conflict where they overlap. Each kind makes one request a day. */
  public enum Kind {
    LIMIT,
    OFFSET,
    PRICE
  }

  /** By their names in OpenADR. */
  public enum Type {
    IMPORT_CAPACITY_LIMIT(Kind.LIMIT),
    DISPATCH_SETPOINT(Kind.OFFSET),
    DISPATCH_SETPOINT_RELATIVE(Kind.OFFSET),
    SIMPLE(Kind.OFFSET),
    PRICE(Kind.PRICE);

    public final Kind kind;

    Type(Kind kind) {
      this.kind = kind;
    }

    static Optional<Type> named(String name) {
      return Arrays.stream(values()).filter(type -> type.name().equals(name)).findFirst();
    }
  }

  /** Refuses one that cannot be acted on, with the cause. */
  static Signal of(String name, Optional<JsonObject> descriptor, Timeline timeline, Terms terms) {
    Type type =
        Type.named(name)
            .orElseThrow(
                () ->
                    new BadInputException(
                        Fault.INVALID_VALUE, "a pool of heat pumps cannot act on it"));
    SlotValues all =
        SlotValues.of(
            timeline.intervals().stream()
                .flatMapToDouble(
                    each -> each.payloads().getOrDefault(name, SlotValues.of()).stream())
                .toArray());
    Checks.require(all.size() > 0, "it has no values");
    if (type == Type.SIMPLE) {
      Checks.require(
          all.stream().allMatch(level -> level == Math.rint(level) && level >= 0 && level <= 3),
          "a level must be 0, 1, 2 or 3");
      Checks.require(terms.levelsKw().size() > 0, "the contract gives no kW for its levels");
      return new Signal(type, level -> level == 0 ? 0 : -terms.levelsKw().get((int) level - 1), "");
    }

    String units =
        descriptor
            .filter(json -> json.has("units"))
            .orElseThrow(
                () ->
                    new BadInputException(
                        Fault.MISSING_DATA,
                        "no payloadDescriptor of the event or its program gives its units"))
            .text("units")
            .toUpperCase(Locale.ROOT);
    if (type == Type.PRICE) {
      double factor = factor(units, Map.of("KWH", 1000.0, "MWH", 1.0));
      String currency = descriptor.orElseThrow().text("currency");
      DayAheadPrices.requireCurrency(currency);
      all.map(price -> factor * price)
          .requireWithin("the price per MWh", Quantity.PRICE.min(), Quantity.PRICE.max());
      return new Signal(type, price -> factor * price, currency);
    }
    double factor =
        factor(units, Map.of("W", 0.001, "KW", 1.0, "MW", 1000.0))
            * (type == Type.DISPATCH_SETPOINT_RELATIVE && terms.positiveIsLess() ? -1 : 1);
    all.map(power -> factor * power)
        .requireWithin("the power in kW", -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
    return new Signal(type, power -> factor * power, "");
  }

  private static double factor(String units, Map<String, Double> known) {
    Double factor = known.get(units);
    if (factor == null) {
      throw new BadInputException(
          Fault.INVALID_VALUE,
          "its units are " + Text.quote(units) + ", not one of " + new TreeSet<>(known.keySet()));
    }
    return factor;
  }
}
