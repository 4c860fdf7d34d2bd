package io.flexpool.simulator.study;

import io.flexpool.input.Checks;
import io.flexpool.time.ClockSpan;
import io.flexpool.time.Slots;
import java.time.LocalTime;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * When ripple control blocks its groups.
 *
 * @param times the spans of each list of times that the user gave; empty if the study is to choose
 * @param groups so many begin a quarter of an hour apart, for each list of times
 */
record RippleSchedule(List<List<ClockSpan>> times, int groups) {
  private static final int USUAL_GROUPS = 8;

  /** The options that give one. */
  static final class Options {
    @Option(
        names = "--ripple-times",
        paramLabel = "FROM-TO,...",
        description =
            "When ripple control blocks, such as 11:00-12:00,17:00-19:00. Repeat it for groups with"
                + " other times (default: the two hours of the highest demand).")
    List<String> times = List.of();

    @Option(
        names = "--ripple-groups",
        paramLabel = "N",
        description =
            "Split the homes with the same times into groups that follow a quarter of an hour apart"
                + " (default: 1 with --ripple-times, or else 8).")
    @Nullable Integer groups;

    RippleSchedule toSchedule(boolean used) {
      Checks.require(
          used || (times.isEmpty() && groups == null),
          "--ripple-times and --ripple-groups need --strategy ripple");
      return new RippleSchedule(
          times.stream()
              .map(
                  list ->
                      Stream.of(list.split(",", -1))
                          .map(span -> ClockSpan.parse("--ripple-times", span))
                          .toList())
              .toList(),
          (int)
              Checks.within(
                  "--ripple-groups",
                  Objects.requireNonNullElse(groups, times.isEmpty() ? USUAL_GROUPS : 1),
                  1,
                  48));
    }
  }

  /** Homes are dealt out in turn. */
  boolean blocks(int home, LocalTime time) {
    LocalTime ofFirstGroup =
        time.minusSeconds((long) Slots.SECONDS * (home / times.size() % groups));
    return times.get(home % times.size()).stream().anyMatch(span -> span.contains(ofFirstGroup));
  }

  String describe() {
    String when =
        times.isEmpty()
            ? "for the two hours in which the demand is usually highest"
            : times.stream()
                .map(
                    list ->
                        list.stream().map(ClockSpan::toString).collect(Collectors.joining(" and ")))
                .collect(
                    Collectors.joining(
                        ", and others at ", times.size() > 1 ? "some at " : "at ", ""));
    return groups == 1
        ? when
        : when + ", in " + groups + " groups that follow a quarter of an hour apart";
  }
}
