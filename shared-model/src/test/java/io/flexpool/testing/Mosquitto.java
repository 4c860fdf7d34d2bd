package io.flexpool.testing;

import io.flexpool.mqtt.Broker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/** A real Mosquitto on a free loopback port. */
public final class Mosquitto implements AutoCloseable {
  private final String program = Folders.program("mosquitto");
  private final int port;
  private final Path config;
  private Process process;

  /** Prepares a broker with extra lines of configuration, without starting it. */
  public Mosquitto(Path folder, String... lines) throws IOException {
    port = freePort();
    config = folder.resolve("mosquitto.conf");
    Files.writeString(
        config,
        "user %s\nlistener %s 127.0.0.1\n%s\n"
            .formatted(System.getProperty("user.name"), port, String.join("\n", lines)));
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public Mosquitto start() throws IOException, InterruptedException {
    Path log = config.resolveSibling("mosquitto.log");
    process =
        new ProcessBuilder(program, "-c", config.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    for (int i = 0; i < 500 && process.isAlive(); i++) {
      if (Files.readString(log).contains(" running")) {
        return this;
      }
      Thread.sleep(20);
    }
    throw new AssertionError("Mosquitto did not start: " + Files.readString(log));
  }

  public int port() {
    return port;
  }

  public Broker broker() {
    return Broker.anonymous(URI.create("tcp://127.0.0.1:" + port));
  }

  public void reload() throws IOException, InterruptedException {
    Exit.program("kill", "-HUP", process.pid());
  }

  public void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  @Override
  public void close() {
    kill();
  }
}
