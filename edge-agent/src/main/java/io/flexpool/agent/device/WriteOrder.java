package io.flexpool.agent.device;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The order in which outputs are written, so that a device never sees a state that it refuses. */
final class WriteOrder {
  private WriteOrder() {}

  /**
   * What is restored comes first, last listed first. Then comes what is set, as listed. Among
   * ordered setpoints, those that fall go from the lowest up, and then those that rise from the
   * highest down.
   */
  static List<Output> of(List<Output> listed, Set<Output> wanted, Predicate<Output> falls) {
    List<Output> reversed = new ArrayList<>(listed);
    Collections.reverse(reversed);
    Iterator<Output> setpoints =
        Stream.concat(
                reversed.stream().filter(WriteOrder::isOrdered).filter(falls),
                listed.stream().filter(WriteOrder::isOrdered).filter(falls.negate()))
            .toList()
            .iterator();
    return Stream.concat(
            reversed.stream().filter(output -> !wanted.contains(output)),
            listed.stream().filter(wanted::contains))
        .map(output -> isOrdered(output) ? setpoints.next() : output)
        .toList();
  }

  /** The ordered setpoint just above one, for a {@code side} of 1, or just below it. */
  static Optional<Output> neighbour(List<Output> listed, Output output, int side) {
    List<Output> ordered = listed.stream().filter(WriteOrder::isOrdered).toList();
    int index = ordered.indexOf(output) - side;
    return isOrdered(output) && index >= 0 && index < ordered.size()
        ? Optional.of(ordered.get(index))
        : Optional.empty();
  }

  private static boolean isOrdered(Output output) {
    return output.traits().contains(Output.Trait.ORDERED);
  }
}
