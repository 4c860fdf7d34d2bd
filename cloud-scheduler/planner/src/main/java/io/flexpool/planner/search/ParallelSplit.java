package io.flexpool.planner.search;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Splits work in two. The split depends on the size alone, so results do not depend on the machine.
 */
final class ParallelSplit {
  private static final int WORTH_A_THREAD = 8000;

  private ParallelSplit() {}

  static int of(int items) {
    return items >= WORTH_A_THREAD ? 2 : 1;
  }

  static int first(int part, int parts, int items) {
    return (int) ((long) items * part / parts);
  }

  static void run(int parts, IntConsumer work) {
    if (parts == 1) {
      work.accept(0);
    } else {
      IntStream.range(0, parts).parallel().forEach(work);
    }
  }
}
