package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.Payload;
import io.flexpool.agent.modbus.Register;
import io.flexpool.json.JsonPath;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the sections of signals and outputs have in common, whatever their protocol. */
public final class Points {
  /** As a source or a way to steer, it removes what a profile has. */
  static final String NONE = "none";

  /** No device's number comes near this. */
  public static final double ANY = 1e9;

  static final List<String> PUSHED_KEYS = List.of("json_path", "max_age_minutes", "on_change");
  static final List<String> PAYLOAD_KEYS = List.of("payload", "payload_for_zero");

  private Points() {}

  /**
   * The points of a group by name. A later profile replaces what an earlier one has, and the config
   * both.
   */
  public static Map<String, Section> merged(Section config, List<Section> profiles, String group) {
    Map<String, Section> points = new LinkedHashMap<>();
    for (Section file : Stream.concat(profiles.stream(), Stream.of(config)).toList()) {
      file.section(group)
          .keys()
          .forEach(name -> points.put(name, file.section(group).section(name)));
    }
    points.values().removeIf(point -> NONE.equals(point.textOrNull("source")));
    return points;
  }

  static double scale(Section point) {
    double scale = point.number("scale", -1e6, 1e6, 1);
    if (scale == 0) {
      throw point.refusal("scale", "cannot be 0");
    }
    return scale;
  }

  static JsonPath jsonPath(Section point) {
    return point.has("json_path") ? point.as("json_path", JsonPath::parse) : JsonPath.parse("");
  }

  static Duration maxAge(Section point, int usualMinutes) {
    return Duration.ofMinutes(
        point.whole("max_age_minutes", 1, 24 * 60, point.has("on_change") ? 0 : usualMinutes));
  }

  static Payload payload(Section point) {
    return new Payload(
        point.has("payload") ? point.text("payload") : Payload.PLACEHOLDER,
        point.textOrNull("payload_for_zero"),
        scale(point));
  }

  /** The register whose address stands under {@code addressKey}. */
  public static Register register(Section point, Register.Table table, String addressKey) {
    Register.Type type =
        table == Register.Table.DISCRETE
            ? Register.Type.UINT16
            : point.choice("type", Register.Type.values());
    boolean twoWords = type != Register.Type.INT16 && type != Register.Type.UINT16;
    boolean lowFirst =
        twoWords
            && point.oneOf("word_order", List.of("high_first", "low_first")).equals("low_first");
    return new Register(
        table,
        point.whole(addressKey, 0, twoWords ? 0xfffe : 0xffff),
        type,
        lowFirst,
        scale(point),
        point.numbers("sentinels"));
  }
}
