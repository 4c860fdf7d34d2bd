package io.flexpool.simulator.world;

import io.flexpool.input.Checks;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import net.e175.klaus.solarpositioning.Grena3;
import net.e175.klaus.solarpositioning.SolarPosition;

/** Where the pool is. */
public record Site(double latitude, double longitude, ZoneId zone) {
  public static final Site LAUSANNE = new Site(46.52, 6.63, ZoneId.of("Europe/Zurich"));

  // The paper's houses take their sun on a plane tilted 20°, facing 45° east of south.
  private static final double TILT = Math.toRadians(20);
  private static final double FACING = Math.toRadians(135);
  private static final double GROUND_REFLECTANCE = 0.2;
  private static final double SOLAR_CONSTANT_W_M2 = 1361;
  private static final double DELTA_T_S = 69;

  /** Below about 3° of elevation, dividing by the sun's height only magnifies noise. */
  private static final double MIN_COS_ZENITH = 0.05;

  public Site {
    Checks.within("latitude", latitude, -90, 90);
    Checks.within("longitude", longitude, -180, 180);
  }

  /** Haurwitz's clear-sky irradiance on level ground, in the middle of a slot. */
  double clearSkyWPerM2(Instant slot) {
    double cosZenith = Math.cos(Math.toRadians(sun(slot).zenithAngle()));
    return cosZenith > 0 ? 1098 * cosZenith * Math.exp(-0.057 / cosZenith) : 0;
  }

  /** Irradiance on the roof under an even sky. A missing diffuse part is estimated. */
  double roofWPerM2(Instant slot, double ghi, double diffuse) {
    if (!(ghi > 0)) {
      return Math.max(ghi, 0);
    }
    SolarPosition sun = sun(slot);
    double zenith = Math.toRadians(sun.zenithAngle());
    double sky = ghi;
    double beam = 0;
    if (Math.cos(zenith) > MIN_COS_ZENITH) {
      sky =
          Double.isNaN(diffuse)
              ? ghi * diffuseShare(ghi / (SOLAR_CONSTANT_W_M2 * Math.cos(zenith)))
              : Math.min(diffuse, ghi);
      double cosIncidence =
          Math.cos(zenith) * Math.cos(TILT)
              + Math.sin(zenith)
                  * Math.sin(TILT)
                  * Math.cos(Math.toRadians(sun.azimuth()) - FACING);
      beam =
          Math.min((ghi - sky) / Math.cos(zenith), SOLAR_CONSTANT_W_M2) * Math.max(cosIncidence, 0);
    }
    return beam
        + sky * (1 + Math.cos(TILT)) / 2
        + ghi * GROUND_REFLECTANCE * (1 - Math.cos(TILT)) / 2;
  }

  /** The correlation of Orgill and Hollands. */
  private static double diffuseShare(double clearness) {
    return clearness < 0.35 ? 1 - 0.249 * clearness : Math.max(1.557 - 1.84 * clearness, 0.177);
  }

  private SolarPosition sun(Instant slot) {
    return Grena3.calculateSolarPosition(
        slot.plusSeconds(Slots.SECONDS / 2).atZone(ZoneOffset.UTC), latitude, longitude, DELTA_T_S);
  }
}
