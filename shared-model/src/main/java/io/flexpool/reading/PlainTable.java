package io.flexpool.reading;

import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import io.flexpool.table.RowSource;
import io.flexpool.table.Tables;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A file of any format as rows under a header.
 *
 * @param irradianceShift the seconds from a stamp to the time that its irradiance is for
 * @param licence the terms that the file states, or nothing
 */
record PlainTable(RowSource rows, OptionalLong irradianceShift, String licence) {
  static PlainTable of(FileContent file, @Nullable LocalDate around) {
    return EntsoeReply.recognise(file)
        .or(() -> EnergyChartsReply.recognise(file))
        .or(() -> Pvgis.recognise(file, around))
        .or(() -> OpenMeteoReply.recognise(file))
        .or(() -> TypicalYear.recogniseEpw(file, around))
        .orElseGet(
            () -> new PlainTable(TimeParts.joined(Tables.rows(file)), OptionalLong.empty(), ""));
  }

  static PlainTable ofRows(List<Row> rows, OptionalLong shift) {
    return new PlainTable(
        goOn -> {
          int next = 0;
          while (next < rows.size() && goOn.test(rows.get(next))) {
            next++;
          }
        },
        shift,
        "");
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
