package io.flexpool.agent.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Finds a heat pump's profile: a built-in one by name, or any file. */
final class Profiles {
  static final List<String> BUILT_IN =
      List.of("daikin", "idm", "lambda", "luxtronik", "nibe-s", "stiebel-isg");

  private Profiles() {}

  /** An empty profile if the {@code [modbus]} section names none. */
  static Section of(Section modbus) {
    if (!modbus.has("profile")) {
      return Section.parse(Path.of("no profile"), "");
    }
    Section profile =
        modbus.text("profile").endsWith(".toml")
            ? Section.read(Objects.requireNonNull(modbus.pathOrNull("profile")))
            : builtIn(modbus.oneOf("profile", BUILT_IN) + ".toml");
    return profile.allowing(
        "name",
        "tested_on_hardware",
        "setup",
        "always_function_16",
        "pause_after_write_seconds",
        "control",
        "signals",
        "outputs",
        "requires");
  }

  private static Section builtIn(String name) {
    try (InputStream in =
        Objects.requireNonNull(Profiles.class.getResourceAsStream("/profiles/" + name))) {
      return Section.parse(Path.of(name), new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
