package io.flexpool.planner.diary;

import io.flexpool.flexibility.Envelope;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import java.util.List;

/** The sum of some offers: their baseline, and their widest envelopes by start slot. */
public record Band(SlotValues baselineKw, SlotValues downKw, SlotValues upKw) {
  public static SlotValues baselineKw(List<Offer> offers, int slots) {
    double[] sumKw = new double[slots];
    for (Offer offer : offers) {
      SlotValues ownKw = offer.flexibility().baselineKw();
      for (int t = 0; t < slots; t++) {
        sumKw[t] += ownKw.get(t);
      }
    }
    return SlotValues.of(sumKw);
  }

  public static Band of(List<Offer> offers, int slots) {

    double[] downKw = new double[slots];
    double[] upKw = new double[slots];
    for (Offer offer : offers) {
      for (int t = 0; t < slots; t++) {
        double down = 0;
        double up = 0;
        for (Envelope envelope : offer.flexibility().envelopes()) {
          down = Math.min(down, envelope.downKw().get(t));
          up = Math.max(up, envelope.upKw().get(t));
        }

        downKw[t] += down;
        upKw[t] += up;
      }
    }
    return new Band(baselineKw(offers, slots), SlotValues.of(downKw), SlotValues.of(upKw));
  }
}
