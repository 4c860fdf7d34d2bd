package io.flexpool.simulator.house;

import io.flexpool.series.SlotValues;
import java.util.SplittableRandom;

/** A field home's heat: in its radiators or screed, in its rooms, and in its walls. */
final class Fabric {
  private static final int SUBSTEPS = 2;
  private static final double KELVIN = 273.15;
  private static final double GROUND_C = 5;

  /** Air and furniture hold this share of the building's capacity. */
  private static final double ROOM_SHARE = 0.35;

  final double lossKwPerK;

  /** From the radiators or the screed to the room. */
  final double emitterKwPerK;

  final double emitterKwhPerK;

  /** From the water to the screed. Radiators are their water. */
  final double pipesKwPerK;

  private final FieldTraits traits;
  private final double roomKwhPerK;
  private final double wallsKwhPerK;
  private final double wallsKwPerK;
  private double emitterC;
  private double roomC;
  private double wallsC;

  Fabric(FieldTraits traits, double startC) {
    SplittableRandom random = new SplittableRandom(traits.seed() + 2);
    this.traits = traits;
    this.lossKwPerK = traits.size().conductanceKwPerK();
    // 8 cm of screed under 100 m² hold 3.1 kWh/K, in a house that loses 0.18 kW/K.
    this.emitterKwhPerK =
        lossKwPerK * (traits.floor() ? random.nextDouble(12, 22) : random.nextDouble(1, 2.5));
    this.emitterKwPerK =
        lossKwPerK * (traits.floor() ? random.nextDouble(6, 20) : random.nextDouble(1.2, 2));
    this.pipesKwPerK = traits.floor() ? 8 * lossKwPerK : Double.POSITIVE_INFINITY;
    this.roomKwhPerK = ROOM_SHARE * traits.size().capacityKwhPerK();
    this.wallsKwhPerK = traits.size().capacityKwhPerK() - roomKwhPerK;
    this.wallsKwPerK = wallsKwhPerK / random.nextDouble(1.5, 4);
    this.emitterC = startC;
    this.roomC = startC;
    this.wallsC = startC;
  }

  double roomC() {
    return roomC;
  }

  double emitterC() {
    return emitterC;
  }

  /** {@code ventingKwPerK} is what open windows add to the loss. */
  void step(double hours, double heatKw, double gainKw, double outdoorC, double ventingKwPerK) {
    // A user's house may be so light that longer steps would swing.
    int steps =
        Math.max(
            SUBSTEPS,
            (int)
                    (2
                        * hours
                        * (emitterKwPerK + wallsKwPerK + lossKwPerK + ventingKwPerK)
                        / roomKwhPerK)
                + 1);
    double each = hours / steps;
    for (int i = 0; i < steps; i++) {
      double emittedKw = emitterKwPerK * (emitterC - roomC);
      double storedKw = wallsKwPerK * (roomC - wallsC);
      double lostKw = (lossKwPerK + ventingKwPerK) * (roomC - outdoorC);
      emitterC += (heatKw - emittedKw) * each / emitterKwhPerK;
      roomC += (emittedKw + gainKw - storedKw - lostKw) * each / roomKwhPerK;
      wallsC += storedKw * each / wallsKwhPerK;
    }
  }

  /** A fixed share of Carnot's, set by the nominal COP at 7 and 35 °C. */
  double cop(double waterC, double outdoorC) {
    double sourceC = traits.airSource() ? outdoorC : GROUND_C;
    return Math.max(1, traits.size().nominalCop() * carnot(waterC, sourceC) / carnot(35, 7));
  }

  /** The supply temperature at which this much heat is given off. */
  double waterC(double heatKw) {
    return emitterC + 3 + heatKw / pipesKwPerK;
  }

  /** How the room of such a house answers, with its controller out of play. */
  static Physics physics(FieldTraits traits) {
    Fabric fabric = new Fabric(traits, 0);
    SlotValues kPerKwh =
        SlotValues.generate(
            Physics.HOURS,
            hour -> {
              for (int step = 0; step < 12; step++) {
                fabric.step(1.0 / 12, hour == 0 ? 1 : 0, 0, 0, 0);
              }
              return fabric.roomC;
            });
    return new Physics(
        kPerKwh,
        outdoorC -> {
          double heatKw = Math.max(fabric.lossKwPerK * (traits.setpointC() - 4 - outdoorC), 0);
          return fabric.cop(
              traits.setpointC() + 3 + heatKw / fabric.emitterKwPerK + heatKw / fabric.pipesKwPerK,
              outdoorC);
        },
        FieldHouse.STANDBY_KW);
  }

  private static double carnot(double waterC, double sourceC) {
    return (waterC + 4 + KELVIN) / Math.max(waterC - sourceC + 10, 20);
  }
}
