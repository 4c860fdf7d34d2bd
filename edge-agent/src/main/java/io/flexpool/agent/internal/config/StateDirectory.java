package io.flexpool.agent.internal.config;

import java.nio.file.Path;
import java.util.Objects;

/** Reads {@code state_dir}. */
public final class StateDirectory {
  private StateDirectory() {}

  public static Path of(Section config) {
    return Objects.requireNonNullElse(
        config.pathOrNull("state_dir"), Path.of("/var/lib/flexpool-agent"));
  }
}
