package io.flexpool.agent.cli;

import io.flexpool.agent.config.Draft;
import io.flexpool.agent.internal.config.ConfigText;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.input.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/**
 * The config that is there when {@code setup} starts. What setup does not ask about stays in it.
 */
final class InstalledConfig {
  private static final int MAX_BYTES = 1 << 20;

  /** Its keys; none if the gateway has not been set up. */
  final Section keys;

  /** Whether neither the broker nor the heat pump has been filled in. */
  final boolean isSample;

  private final Path file;
  private final ConfigText text;

  /** The sample that the package installs, and a bare enrolment, count as no config. */
  private InstalledConfig(Path file, String found) {
    Section foundKeys = Section.parse(file, found);
    boolean hasPlaceholderDevice = isPlaceholder(foundKeys, "modbus", "host");
    boolean counts = namesADevice(foundKeys) && !hasPlaceholderDevice;
    this.file = file;
    this.isSample = hasPlaceholderDevice && isPlaceholder(foundKeys, "broker", "url");
    this.keys = counts ? foundKeys : Section.parse(file, "");
    this.text = new ConfigText(counts ? found : "");
  }

  static InstalledConfig read(Path file) {
    return new InstalledConfig(file, Files.exists(file) ? TextFiles.readAll(file, MAX_BYTES) : "");
  }

  private static boolean namesADevice(Section keys) {
    return keys.has("modbus") || keys.has("local_mqtt") || keys.has("outputs");
  }

  private static boolean isPlaceholder(Section keys, String section, String key) {
    return Objects.requireNonNullElse(keys.section(section).textOrNull(key), "")
        .matches(".*\\.invalid(:\\d+)?");
  }

  boolean exists() {
    return namesADevice(keys);
  }

  /** Whether an enrolment only brings this same gateway a new login. */
  boolean isRotatedBy(Section enrolment) {
    return exists()
        && Stream.of("pool", "asset")
            .allMatch(key -> enrolment.text(key).equals(keys.textOrNull(key)))
        && Stream.of("username", "password", "certificate_file", "key_file")
            .anyMatch(key -> differs(enrolment, key));
  }

  boolean differs(Section enrolment, String brokerKey) {
    Section broker = enrolment.section("broker");
    return broker.has(brokerKey)
        && !broker.text(brokerKey).equals(keys.section("broker").textOrNull(brokerKey));
  }

  void remove(String section) {
    text.remove(section);
  }

  void remove(String section, String key) {
    text.remove(section, key);
  }

  /** The file's text, with those of a draft's keys that are {@code wanted}. */
  String with(Draft draft, BiPredicate<String, String> wanted) {
    if (!exists()) {
      return draft.toToml();
    }
    text.setAll(new ConfigText(draft.toToml()), wanted);
    try {
      var unused = Section.parse(file, text.toString());
    } catch (BadInputException e) {
      throw new BadInputException(
          Fault.INVALID_VALUE,
          Text.printable(file.toString())
              + " is laid out in a way that setup cannot edit, and was not changed; give each"
              + " section a [header] and each key a line, or edit it by hand");
    }
    return text.toString();
  }
}
