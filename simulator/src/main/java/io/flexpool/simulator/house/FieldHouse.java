package io.flexpool.simulator.house;

import io.flexpool.simulator.world.Climate;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.SplittableRandom;

/** A lived-in home with a heat pump as they are sold. */
final class FieldHouse implements BuildingModel {
  private static final double HOURS = House.STEP.toSeconds() / 3600.0;
  static final double STANDBY_KW = 0.015;

  /** A compressor that cannot run low enough cycles, on this many minutes' worth of owed heat. */
  private static final double CYCLE_HOURS = 0.12;

  /**
   * Between these outdoor temperatures, an air source frosts up after this many steps of running.
   */
  private static final double FROST_FROM_C = -7;

  private static final double FROST_TO_C = 5;
  private static final int FROST_STEPS = 11;

  /** The backup heater joins in below this, once the compressor has been behind for an hour. */
  private static final double BACKUP_BELOW_C = 0;

  private static final int BACKUP_AFTER_STEPS = 12;

  private final FieldTraits traits;
  private final Climate climate;
  private final Fabric fabric;
  private final HeatingController controller;
  private final Occupants occupants;
  private final HotWaterTank tank;
  private final RoomSensor sensor;
  private final double apertureM2;
  private final double trackingFactor;
  private double heatKw;
  private double owedKwh;
  private boolean running;
  private int frostSteps;
  private int behindSteps;

  FieldHouse(FieldTraits traits, Climate climate) {
    SplittableRandom random = new SplittableRandom(traits.seed() + 4);
    this.traits = traits;
    this.climate = climate;
    this.fabric = new Fabric(traits, traits.setpointC());
    this.controller = new HeatingController(traits, fabric);
    this.occupants = new Occupants(traits);
    this.tank = new HotWaterTank(traits.hotWaterHour());
    this.sensor = new RoomSensor(traits.sensor(), random.nextLong());
    this.apertureM2 = fabric.lossKwPerK * random.nextDouble(6, 16);
    this.trackingFactor = 1 + 0.05 * random.nextGaussian();
  }

  @Override
  public Measurement step(Instant now, Controls controls) {
    LocalDateTime time = LocalDateTime.ofInstant(now, climate.site().zone());
    double hour = time.getHour() + time.getMinute() / 60.0;
    int slot = Slots.index(climate.weather().start(), now);
    double outdoorC = climate.weather().outdoorC().get(slot);
    double maxKw = traits.size().maxPowerKw();
    boolean told = !Double.isNaN(controls.powerSetpointKw());
    double mostKw =
        Math.min(
            trackingFactor * (told ? controls.powerSetpointKw() : controls.mostKw(2 * maxKw)),
            maxKw);
    // A limit that is somewhat under the compressor's least power does not stop it.
    mostKw = mostKw < 0.8 * traits.minPowerKw() ? 0 : Math.max(mostKw, traits.minPowerKw());

    boolean hotWater =
        tank.calls(HOURS, occupants.step(hour), hour, controls.sgReady() > 0) && mostKw > 0;
    double cop = fabric.cop(hotWater ? HotWaterTank.WATER_C : fabric.waterC(heatKw), outdoorC);
    double wantedKw =
        controller.wantedKw(
                occupants.setpointC() + controls.shiftK(),
                hour,
                time.getDayOfWeek().getValue() > 5,
                outdoorC,
                hotWater || told ? 0 : mostKw * cop)
            / cop;
    double compressorKw = hotWater || told ? mostKw : compressorKw(wantedKw, mostKw);
    boolean defrost = defrosts(compressorKw, outdoorC);
    double backupKw =
        backupKw(
            !hotWater && !told && wantedKw > maxKw && controls.mostKw(2 * maxKw) > maxKw, outdoorC);

    // A defrost runs the cycle backwards, and takes its heat from the heating water.
    heatKw = backupKw + (defrost ? -compressorKw : hotWater ? 0 : compressorKw * cop);
    tank.heat(hotWater && !defrost ? compressorKw * cop * HOURS : 0);
    double gainKw = occupants.gainKw(hour) + apertureM2 * climate.roofWPerM2().get(slot) / 1000;
    fabric.step(
        HOURS,
        heatKw,
        gainKw,
        outdoorC,
        fabric.lossKwPerK * occupants.venting(hour, fabric.roomC()));
    return new Measurement(
        sensor.read(fabric.roomC()),
        fabric.roomC(),
        STANDBY_KW + compressorKw + backupKw,
        hotWater,
        defrost);
  }

  @Override
  public double tankC() {
    return tank.temperatureC();
  }

  private double compressorKw(double wantedKw, double mostKw) {
    double leastKw = traits.minPowerKw();
    double bandKwh = CYCLE_HOURS * leastKw;
    running =
        mostKw > 0
            && wantedKw > 0
            && (wantedKw >= leastKw || owedKwh > (running ? -bandKwh : bandKwh));
    double kw = running ? Math.min(Math.max(wantedKw, leastKw), mostKw) : 0;
    owedKwh =
        Math.max(
            -2 * bandKwh,
            Math.min(
                owedKwh + (Math.min(wantedKw, traits.size().maxPowerKw()) - kw) * HOURS,
                2 * bandKwh));
    return kw;
  }

  private boolean defrosts(double compressorKw, double outdoorC) {
    boolean frosting =
        traits.airSource() && compressorKw > 0 && outdoorC > FROST_FROM_C && outdoorC < FROST_TO_C;
    frostSteps = frosting ? (frostSteps + 1) % (FROST_STEPS + 1) : frostSteps;
    return frosting && frostSteps == 0;
  }

  private double backupKw(boolean behind, double outdoorC) {
    behindSteps = behind ? behindSteps + 1 : 0;
    return behindSteps > BACKUP_AFTER_STEPS && outdoorC < BACKUP_BELOW_C ? traits.backupKw() : 0;
  }
}
