package io.flexpool.planner.cli;

import io.flexpool.flexibility.Request;
import io.flexpool.series.Quantity;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Understood;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * The file that a request comes from.
 *
 * @param mayLack whether a slot without a value has a meaning, and so is no fault
 */
record DaySeries(
    Path file,
    Quantity quantity,
    boolean mayLack,
    BiFunction<SlotValues, Understood, Request> toRequest) {
  static DaySeries ofPower(Path file, Function<SlotValues, Request> toRequest) {
    return new DaySeries(file, Quantity.POWER, false, (kw, found) -> toRequest.apply(kw));
  }
}
