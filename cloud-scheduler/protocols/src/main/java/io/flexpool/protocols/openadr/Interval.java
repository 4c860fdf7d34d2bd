package io.flexpool.protocols.openadr;

import io.flexpool.series.SlotValues;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One of an event's intervals. Several values of one payload divide it evenly. */
public record Interval(int id, Instant start, Instant end, Map<String, SlotValues> payloads) {
  /** A part of an interval that has one value. */
  record Piece(Instant start, Instant end, double value) {
    long secondsIn(Instant from, Instant to) {
      return Math.max(
          0,
          Math.min(end.getEpochSecond(), to.getEpochSecond())
              - Math.max(start.getEpochSecond(), from.getEpochSecond()));
    }
  }

  List<Piece> pieces(String type) {
    SlotValues values = payloads.getOrDefault(type, SlotValues.of());
    long seconds = Duration.between(start, end).toSeconds();
    return IntStream.range(0, values.size())
        .mapToObj(
            i ->
                new Piece(
                    start.plusSeconds(seconds * i / values.size()),
                    start.plusSeconds(seconds * (i + 1) / values.size()),
                    values.get(i)))
        .toList();
  }
}
