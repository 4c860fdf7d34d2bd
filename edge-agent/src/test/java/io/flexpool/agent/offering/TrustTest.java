package io.flexpool.agent.offering;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.testing.Examples;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class TrustTest {
  /** A small load that is forecast 45% too high, and that gives half of what it is asked for. */
  @Test
  void aLargeDeclaredPowerDoesNotRaiseIt() {
    History history = new History();
    for (int t = -14 * 96; t < 0; t++) {
      boolean steered = Math.floorMod(t, 96) < 8;
      history.add(
          new SlotRecord(
              Examples.DAY.slotStart(t),
              21,
              2,
              0,
              steered ? 0.3 : 0.22,
              steered ? -0.2 : 0,
              steered,
              0.4));
    }
    Function<Double, Trust> trust =
        kw ->
            Trust.earnedBy(
                history, new Building(new ComfortBand(19, 24), kw), Examples.DAY.start());

    assertThat(trust.apply(50.0)).isEqualTo(trust.apply(1.0));
    assertThat(trust.apply(50.0).up()).isBetween(0.3, 0.5);
    assertThat(trust.apply(50.0).down()).isBetween(0.15, 0.3);
  }
}
