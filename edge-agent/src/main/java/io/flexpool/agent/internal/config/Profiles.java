package io.flexpool.agent.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a heat pump's profile: a built-in one by name, or any file. */
public final class Profiles {
  public static final List<String> BUILT_IN =
      List.of(
          "daikin",
          "dimplex",
          "idm",
          "lambda",
          "lg-therma-v",
          "luxtronik",
          "nibe-s",
          "stiebel-isg",
          "thermia-genesis",
          "weishaupt");

  /** Those for {@code [local_mqtt]}. */
  public static final List<String> BUILT_IN_MQTT =
      List.of(
          "bosch-ems-esp",
          "panasonic-heishamon",
          "shelly-sg-ready",
          "vaillant-ebusd",
          "viessmann-open3e");

  private Profiles() {}

  /** An empty profile if the section names none. */
  public static Section of(Section link, List<String> builtIn) {
    if (!link.has("profile")) {
      return Section.parse(Path.of("no profile"), "");
    }
    return checked(
        link.text("profile").endsWith(".toml")
            ? Section.read(Objects.requireNonNull(link.pathOrNull("profile")))
            : builtIn(link.oneOf("profile", builtIn) + ".toml"));
  }

  /** A Modbus profile by its name, or by the path of its file. */
  public static Section modbus(String name) {
    Checks.require(
        name.endsWith(".toml") || BUILT_IN.contains(name),
        "must be a .toml file or one of the Modbus profiles "
            + String.join(", ", BUILT_IN)
            + ", not "
            + Text.quote(name));
    return checked(name.endsWith(".toml") ? Section.read(Path.of(name)) : builtIn(name + ".toml"));
  }

  private static Section checked(Section profile) {
    return profile.allowing(
        "name",
        "tested_on_hardware",
        "setup",
        "always_function_16",
        "timeout_seconds",
        "unit",
        "pause_after_write_seconds",
        "circuit",
        "last_will",
        "control",
        "signals",
        "outputs",
        "requires");
  }

  /** For the status. A file's name and folder stay in the building. */
  public static String names(Section... links) {
    return Stream.of(links)
        .filter(link -> link.has("profile"))
        .map(link -> link.text("profile").endsWith(".toml") ? "custom" : link.text("profile"))
        .collect(Collectors.joining("+"));
  }

  public static Section builtIn(String name) {
    try (InputStream in =
        Objects.requireNonNull(Profiles.class.getResourceAsStream("/profiles/" + name))) {
      return Section.parse(Path.of(name), new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
