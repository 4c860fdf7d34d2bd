package io.flexpool.agent.config;

import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.internal.config.BrokerSection;
import io.flexpool.agent.internal.config.Profiles;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.input.TextFiles;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tomlj.Toml;

/** A config that is being put together, from an enrolment on. */
public final class Draft {
  public static final int HOUSEHOLD_PORT = 8099;
  private static final int MAX_BYTES = 1 << 20;

  /** By section, its lines. The keys before any section have the empty name. */
  private final Map<String, List<String>> sections = new LinkedHashMap<>();

  private Draft() {}

  /** From the config that an enrolment hands out, or from the JSON answer that holds it. */
  public static Draft ofEnrolment(Path file) {
    String text = TextFiles.readAll(file, MAX_BYTES);
    Section enrolment =
        Section.parse(
            file,
            text.strip().startsWith("{")
                ? BadInputException.locating(
                    Text.printable(file.toString()), () -> JsonSource.parseOwn(text).text("config"))
                : text);
    Section broker = enrolment.section("broker");
    var unused = BrokerSection.read(broker, true);

    Draft draft = new Draft();
    for (String key : List.of("pool", "asset")) {
      draft.put("", key, enrolment.as(key, id -> Checks.id("it", id)));
    }
    Optional.ofNullable(enrolment.pathOrNull("state_dir"))
        .ifPresent(path -> draft.put("", "state_dir", path.toString()));
    for (String key : broker.keys()) {
      if (key.equals("allow_unencrypted")) {
        draft.lines("broker").add(key + " = " + broker.flag(key, false));
      } else {
        draft.put(
            "broker",
            key,
            key.endsWith("_file") ? String.valueOf(broker.pathOrNull(key)) : broker.text(key));
      }
    }
    return draft;
  }

  public static List<String> modbusProfiles() {
    return Profiles.BUILT_IN;
  }

  public static List<String> mqttProfiles() {
    return Profiles.BUILT_IN_MQTT;
  }

  /** Whether a built-in profile has a signal. */
  public static boolean provides(String profile, Sensor sensor) {
    return Profiles.builtIn(profile + ".toml").section("signals").has(JsonBuilder.label(sensor));
  }

  public boolean has(String section) {
    return sections.containsKey(section);
  }

  /** Adds a section that needs no keys. */
  public void add(String section) {
    sections.putIfAbsent(section, new ArrayList<>());
  }

  public void put(String section, String key, String text) {
    lines(section).removeIf(line -> line.startsWith(key + " = "));
    lines(section).add(key + " = \"" + Toml.tomlEscape(text) + "\"");
  }

  public void put(String section, String key, double number) {
    lines(section).add(key + " = " + Text.number(number));
  }

  /** The text of the file. */
  public String toToml() {
    StringBuilder text =
        new StringBuilder(
            "# Written by \"flexpool-agent setup\". gateway.md and the sample agent.toml explain"
                + " every key.\n");
    sections.forEach(
        (name, lines) -> {
          text.append(name.isEmpty() ? "" : "\n[" + name + "]\n");
          lines.forEach(line -> text.append(line).append('\n'));
        });
    return text.toString();
  }

  private List<String> lines(String section) {
    return sections.computeIfAbsent(section, unused -> new ArrayList<>());
  }
}
