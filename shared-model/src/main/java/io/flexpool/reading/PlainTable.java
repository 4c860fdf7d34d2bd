package io.flexpool.reading;

import io.flexpool.series.ReadOptions;
import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import io.flexpool.table.RowSource;
import io.flexpool.table.Tables;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A file of any format as rows under a header.
 *
 * @param irradianceShift the seconds from a stamp to the time that its irradiance is for
 * @param licence the terms that the file states, or nothing
 * @param isSelfDescribing whether its format leaves no doubt about units and the decimal mark
 * @param issuedAt only if its titles name a meter, whose values a later document replaces
 */
record PlainTable(
    RowSource rows,
    OptionalLong irradianceShift,
    String licence,
    boolean isSelfDescribing,
    @Nullable Instant issuedAt) {
  PlainTable(RowSource rows, OptionalLong irradianceShift, String licence) {
    this(rows, irradianceShift, licence, false, null);
  }

  /** Several, where a document holds series with times of their own. */
  static List<PlainTable> of(FileContent file, ReadOptions options) {
    return SdatDocument.recognise(file)
        .or(() -> GreenButtonFeed.recognise(file))
        .or(() -> NordPoolReply.recognise(file))
        .orElseGet(() -> List.of(single(file, options)));
  }

  private static PlainTable single(FileContent file, ReadOptions options) {
    return EntsoeReply.recognise(file)
        .or(() -> EnergyChartsReply.recognise(file))
        .or(() -> Pvgis.recognise(file, options.around()))
        .or(() -> OpenMeteoReply.recognise(file))
        .or(() -> TypicalYear.recogniseEpw(file, options.around()))
        .orElseGet(() -> delimited(file, options));
  }

  private static PlainTable delimited(FileContent file, ReadOptions options) {
    RowSource rows = TimeParts.joined(SerialDates.spelledOut(Tables.rows(file)));
    return new PlainTable(DayRows.unfolded(rows, options), OptionalLong.empty(), "");
  }

  PlainTable with(RowSource others) {
    return new PlainTable(others, irradianceShift, licence, isSelfDescribing, issuedAt);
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
    return new PlainTable(rows, OptionalLong.empty(), licence, true, null);
  }
}
