package io.flexpool.planner.course;

import io.flexpool.series.SlotValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts a large pool into families of stores that are alike, each of which needs only one dynamic
 * program.
 */
final class Families {
  /** Smaller pools have too few stores that are alike, and time enough. */
  private static final int MIN_POOL = 6144;

  /**
   * Families have up to so many members, or more where a pool would have more families than a small
   * pool has stores.
   */
  private static final int MEMBERS = 3;

  private final List<Integer> order;

  /** By bidder, the first member of its family. */
  private final int[] familyOf;

  /** By bidder, one that has the same rules. */
  private final int[] kindOf;

  Families(List<Bidder> bidders, List<Integer> steerable) {

    this.familyOf = IntStream.range(0, bidders.size()).toArray();
    this.kindOf = familyOf.clone();
    if (steerable.size() < MIN_POOL) {
      this.order = steerable;
      return;
    }
    List<Optional<Likeness>> likeness = bidders.parallelStream().map(Bidder::likeness).toList();
    Map<Optional<Likeness.Rules>, List<Integer>> byRules =
        steerable.stream()
            .collect(
                Collectors.groupingBy(
                    i -> likeness.get(i).map(Likeness::rules),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<SlotValues> traits =
        likeness.stream().map(each -> each.map(Likeness::traits).orElse(SlotValues.of())).toList();
    List<int[]> families = new ArrayList<>();
    byRules.getOrDefault(Optional.empty(), List.of()).forEach(i -> families.add(new int[] {i}));
    byRules.remove(Optional.empty());
    // Short runs come last, since they can be put wherever the long ones have left a gap.
    for (Optional<Likeness.Rules> rules :
        byRules.keySet().stream()
            .sorted(Comparator.comparingInt(each -> -each.orElseThrow().down().maxSlots()))
            .toList()) {
      int[] kind = byRules.getOrDefault(rules, List.of()).stream().mapToInt(i -> i).toArray();
      IntStream.of(kind).forEach(i -> kindOf[i] = kind[0]);
      families.addAll(halve(kind, traits, Math.max(MEMBERS, steerable.size() / MIN_POOL)));
    }
    families.forEach(family -> IntStream.of(family).forEach(i -> familyOf[i] = family[0]));
    this.order = families.stream().flatMapToInt(IntStream::of).boxed().toList();
  }

  boolean areFormed() {
    return order.size() >= MIN_POOL;
  }

  /** The steerable bidders, with each family side by side. */
  List<Integer> inOrder() {
    return order;
  }

  /**
   * Cuts some bidders into runs that answer together. In a {@code hurry}, any stores with the same
   * rules do.
   */
  List<List<Integer>> among(List<Integer> members, boolean hurry) {
    int[] sharing = hurry ? kindOf : familyOf;
    List<List<Integer>> runs = new ArrayList<>();
    for (int first = 0, k = 1; k <= members.size(); k++) {
      if (k == members.size() || sharing[members.get(k)] != sharing[members.get(first)]) {
        runs.add(members.subList(first, k));
        first = k;
      }
    }
    return runs;
  }

  /** Splits at the median of the trait that differs most, until the parts are small. */
  private static List<int[]> halve(int[] members, List<SlotValues> traits, int maxSize) {
    if (members.length <= maxSize) {
      return List.of(members);
    }
    int trait = widest(members, traits);
    long[] keys = new long[members.length];
    // A positive float sorts as its bits do.
    Arrays.setAll(
        keys,
        k ->
            (long)
                        Float.floatToIntBits(
                            (float) Math.max(traits.get(members[k]).get(trait) + 100, 0))
                    << 32
                | members[k]);
    Arrays.sort(keys);
    int middle = members.length / 2;
    return Stream.of(Arrays.stream(keys, 0, middle), Arrays.stream(keys, middle, keys.length))
        .parallel()
        .flatMap(half -> halve(half.mapToInt(key -> (int) key).toArray(), traits, maxSize).stream())
        .toList();
  }

  private static int widest(int[] members, List<SlotValues> traits) {
    int count = traits.get(members[0]).size();
    double[] sums = new double[count];
    double[] squares = new double[count];
    int step = members.length / 256 + 1;
    int seen = 0;
    for (int k = 0; k < members.length; k += step, seen++) {
      SlotValues own = traits.get(members[k]);
      for (int trait = 0; trait < count; trait++) {
        sums[trait] += own.get(trait);
        squares[trait] += own.get(trait) * own.get(trait);
      }
    }
    int widest = 0;
    for (int trait = 0; trait < count; trait++) {
      squares[trait] -= sums[trait] * sums[trait] / seen;
      widest = squares[trait] > squares[widest] ? trait : widest;
    }
    return widest;
  }
}
