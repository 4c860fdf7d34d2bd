package io.flexpool.agent.offering;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Collection;
import java.util.List;

/** The share of each direction of its envelopes that an agent's recent record lets it offer. */
public record Trust(double down, double up) {
  public static final Trust FULL = new Trust(1, 1);

  private static final int BASELINE_DAYS = 3;
  private static final int DELIVERY_DAYS = 14;

  /** Errors are judged over three hours, as offers are: a compressor's cycling is no error. */
  private static final int BLOCK_SLOTS = 3 * Slots.PER_HOUR;

  private static final int SETTLING_SLOTS = 4 * Slots.PER_HOUR;
  private static final double MIN_SCALE_KW = 0.1;

  /** Delivery is judged once offsets amount to this many hours of the usual power. */
  private static final double TELLING_HOURS = 3;

  private static final double HARMLESS_ERROR = 0.25;
  private static final double HOPELESS_ERROR = 0.6;
  private static final double GOOD_DELIVERY = 0.95;
  private static final double HOPELESS_DELIVERY = 0.2;

  public static Trust earnedBy(History history, Building building, Instant now) {
    List<SlotRecord> recent = history.withoutGaps(now, DELIVERY_DAYS);
    // The scale is what the meter has shown. What the installer declared has no say.
    double usualKw =
        recent.stream()
            .mapToDouble(slot -> Math.abs(slot.meterKw()))
            .filter(kw -> !Double.isNaN(kw))
            .average()
            .orElse(0);
    double scaleKw = Math.max(usualKw, MIN_SCALE_KW);
    // A battery's baseline is next to nothing, and so are its errors beside what it gives.
    double baseline =
        building.minPowerKw() < 0
            ? 1
            : ofBaseline(history.withoutGaps(now, BASELINE_DAYS), scaleKw);
    return new Trust(
        baseline * ofDelivery(recent, -1, scaleKw), baseline * ofDelivery(recent, 1, scaleKw));
  }

  /** Falls from 1 to 0 as the baseline's error grows against the power drawn. */
  private static double ofBaseline(List<SlotRecord> slots, double usualKw) {
    double errorKw = 0;
    double scaleKw = 0;
    double blockErrorKw = 0;
    double blockKw = 0;
    int inBlock = 0;
    int lastSteered = Integer.MIN_VALUE / 2;
    for (int t = 0; t < slots.size(); t++) {
      SlotRecord slot = slots.get(t);
      lastSteered = slot.steered() ? t : lastSteered;
      if (t - lastSteered > SETTLING_SLOTS && !Double.isNaN(slot.powerKw() + slot.expectedKw())) {
        blockErrorKw += slot.meterKw() - slot.expectedKw();
        blockKw += Math.max(slot.expectedKw(), usualKw / 2);
        if (++inBlock == BLOCK_SLOTS) {
          errorKw += Math.abs(blockErrorKw);
          scaleKw += blockKw;
          blockErrorKw = 0;
          blockKw = 0;
          inBlock = 0;
        }
      }
    }
    double error = scaleKw > 0 ? errorKw / scaleKw : 0;
    return Math.max(0, Math.min((HOPELESS_ERROR - error) / (HOPELESS_ERROR - HARMLESS_ERROR), 1));
  }

  /** The share of the offsets applied that showed on the meter, once there were enough to tell. */
  private static double ofDelivery(Collection<SlotRecord> slots, int direction, double usualKw) {
    double askedKw = 0;
    double givenKw = 0;
    for (SlotRecord slot : slots) {
      if (direction * slot.ownOffsetKw() > 0 && !Double.isNaN(slot.powerKw() + slot.expectedKw())) {
        askedKw += direction * slot.offsetKw();
        givenKw += direction * (slot.meterKw() - slot.expectedKw());
      }
    }
    double share = askedKw * Slots.HOURS >= TELLING_HOURS * usualKw ? givenKw / askedKw : 1;
    return share < HOPELESS_DELIVERY ? 0 : Math.min(share / GOOD_DELIVERY, 1);
  }
}
