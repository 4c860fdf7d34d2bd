package io.flexpool.reading;

import io.flexpool.input.Checks;
import io.flexpool.table.Row;
import io.flexpool.table.RowSource;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The series of an XML or JSON document, in which each value has its own start and end. */
final class DocumentSeries {
  /** Anything longer is a day's or a month's total. */
  static final long MAX_SECONDS = 12 * 3600;

  private static final int MAX_SERIES = 100;
  private static final int MAX_VALUES = 800_000;
  private static final int MAX_NAME_CHARS = 200;
  private static final long EARLIEST = Instant.parse("1971-01-01T00:00:00Z").getEpochSecond();
  private static final long LATEST = Instant.parse("2150-01-01T00:00:00Z").getEpochSecond();

  /** Each interval is its start and its length. */
  private record Values(LongStream.Builder intervals, DoubleStream.Builder numbers) {}

  /** Makes the title and the values of a series from what the whole document says of it. */
  record Meaning(String title, double factor, boolean isEnergy) {}

  private final Map<String, Values> series = new LinkedHashMap<>();
  private int count;

  void add(String name, long start, long seconds, double value) {
    Checks.require(start >= EARLIEST && start < LATEST, "a time must lie from 1971 to 2150");
    Checks.within("an interval's seconds", (double) seconds, 1, MAX_SECONDS);
    Checks.within("a value", value, -1e15, 1e15);
    Checks.length("the list of values", ++count, 0, MAX_VALUES);
    Checks.length("a series' name", name.length(), 0, MAX_NAME_CHARS);
    Values values =
        series.computeIfAbsent(
            name, unused -> new Values(LongStream.builder(), DoubleStream.builder()));
    Checks.length("the list of series", series.size(), 0, MAX_SERIES);
    values.intervals.add(start).add(seconds);
    values.numbers.add(value);
  }

  Set<String> names() {
    return series.keySet();
  }

  /** Call it once for a name. An energy comes out as the mean power. */
  PlainTable table(String name, Meaning meaning, @Nullable Instant issuedAt) {
    Values values = Objects.requireNonNull(series.get(name));
    long[] intervals = values.intervals.build().toArray();
    double[] numbers = values.numbers.build().toArray();
    RowSource rows =
        goOn -> {
          boolean more = goOn.test(new Row(0, List.of("start", "end", meaning.title)));
          for (int i = 0; more && i < numbers.length; i++) {
            Instant start = Instant.ofEpochSecond(intervals[2 * i]);
            long seconds = intervals[2 * i + 1];
            double value = numbers[i] * meaning.factor * (meaning.isEnergy ? 3600.0 / seconds : 1);
            more =
                goOn.test(
                    new Row(
                        i + 1L,
                        List.of(
                            start.toString(),
                            start.plusSeconds(seconds).toString(),
                            BigDecimal.valueOf(value)
                                .setScale(9, RoundingMode.HALF_EVEN)
                                .stripTrailingZeros()
                                .toPlainString())));
          }
        };
    return new PlainTable(rows, OptionalLong.empty(), "", true, issuedAt);
  }
}
