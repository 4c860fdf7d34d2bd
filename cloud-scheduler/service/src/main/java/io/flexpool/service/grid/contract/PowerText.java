package io.flexpool.service.grid.contract;

import io.flexpool.input.Text;
import io.flexpool.series.SlotValues;
import java.util.DoubleSummaryStatistics;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Says in words how much power is asked. */
public final class PowerText {
  private PowerText() {}

  /** Such as "2 to 3 kW less, and 1 kW more". Empty if all are 0 or missing. */
  public static String offsets(SlotValues kw) {
    return Stream.of(-1, 1)
        .filter(way -> kw.stream().anyMatch(each -> way * each > 0))
        .map(
            way ->
                range(kw.stream().map(each -> way * each).filter(each -> each > 0))
                    + (way < 0 ? " kW less" : " kW more"))
        .collect(Collectors.joining(", and "));
  }

  /** Such as "2 to 3", or "3" if all are alike. */
  public static String range(DoubleStream values) {
    DoubleSummaryStatistics all =
        values
            .filter(Double::isFinite)
            .map(value -> Math.rint(1000 * value) / 1000 + 0.0)
            .summaryStatistics();
    return Text.number(all.getMin())
        + (all.getMin() == all.getMax() ? "" : " to " + Text.number(all.getMax()));
  }
}
