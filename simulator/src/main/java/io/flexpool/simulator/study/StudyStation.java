package io.flexpool.simulator.study;

import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A station of a study.
 *
 * @param homes by their places in the pool
 * @param baselineKw its load with the twins in it, from the first planned day on
 */
record StudyStation(String id, List<Integer> homes, SlotValues baselineKw, double limitKw) {
  /** How many stations there are, and their limits as a share of their twins' highest slots. */
  record Layout(int count, double limitShare) {}

  /** Homes are dealt out in turn, and each brings an equal share of the other load. */
  static List<StudyStation> of(Layout layout, List<Twin> twins, SlotValues otherKw) {
    return IntStream.range(0, layout.count)
        .mapToObj(
            number -> {
              List<Integer> homes =
                  IntStream.iterate(number, i -> i < twins.size(), i -> i + layout.count)
                      .boxed()
                      .toList();
              SlotValues twinKw =
                  Twin.sum(homes.stream().map(twins::get).toList(), twin -> twin.powerKw);
              SlotValues baselineKw =
                  SlotValues.generate(
                      twinKw.size(),
                      t -> twinKw.get(t) + otherKw.get(t) * homes.size() / twins.size());
              return new StudyStation(
                  "station-" + (number + 1),
                  homes,
                  baselineKw,
                  layout.limitShare * baselineKw.max());
            })
        .toList();
  }

  double excessKwh(SlotValues loadKw) {
    return loadKw.map(kw -> Math.max(kw - limitKw, 0)).absoluteKwh();
  }
}
