package io.flexpool.series;

import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import io.flexpool.table.RowSource;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A file of another format, rewritten as rows under a header.
 *
 * @param irradianceShift the seconds from a stamp to the time that its irradiance is for
 * @param licence the terms that the file states, or nothing
 */
record PlainTable(RowSource rows, OptionalLong irradianceShift, String licence) {
  /** Empty for a file that is a table already. */
  static Optional<PlainTable> of(FileContent file, @Nullable LocalDate around) {
    return EntsoeReply.recognise(file)
        .or(() -> EnergyChartsReply.recognise(file))
        .or(() -> WeatherFormats.recognise(file, around));
  }

  /** Each price holds from its time on. */
  static PlainTable ofPrices(
      String unit, double[] prices, IntFunction<Instant> time, String licence) {
    RowSource rows =
        goOn -> {
          boolean more = goOn.test(new Row(0, List.of("start", "Day-ahead price (" + unit + ")")));
          for (int i = 0; more && i < prices.length; i++) {
            String start = time.apply(i).toString();
            more =
                goOn.test(
                    new Row(
                        i + 1L,
                        Double.isFinite(prices[i])
                            ? List.of(start, BigDecimal.valueOf(prices[i]).toPlainString())
                            : List.of(start)));
          }
        };
    return new PlainTable(rows, OptionalLong.empty(), licence);
  }
}
