package io.flexpool.agent;

import io.flexpool.testing.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Config files for tests. Every address in them is on loopback. */
public final class Configs {
  private Configs() {}

  /** {@code broker} holds the keys of that section, and {@code rest} the sections after it. */
  public static Path write(Path folder, String broker, String rest) throws IOException {
    return Files.writeString(
        folder.resolve("agent.toml"),
        """
        pool = "p"
        asset = "a"
        state_dir = "state"
        [building]
        max_power_kw = 4
        [broker]
        """
            + broker
            + "\n"
            + rest
            + (rest.contains("[metrics]") ? "" : "\n[metrics]\nport = 0\n"));
  }

  /** For tests that never connect to the broker. */
  public static Path write(Path folder, String rest) throws IOException {
    return write(folder, "url = 'tcp://127.0.0.1:" + Mosquitto.freePort() + "'", rest);
  }

  public static String modbus(int port, String profile) {
    return "[modbus]\nhost = '127.0.0.1'\nport = " + port + "\nprofile = '" + profile + "'\n";
  }
}
