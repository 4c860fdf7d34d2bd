package io.flexpool.agent.store;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.mqtt.Broker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.logging.Logger;

/**
 * The login that a running agent holds. Mosquitto lets each login connect once, so {@code check}
 * must not try that one too.
 */
public final class LinkFile {
  private static final Logger LOG = Logger.getLogger(LinkFile.class.getName());
  private static final String NAME = "link.json";

  private final StateFolder folder;
  private final Broker broker;
  private final Set<String> devices = new TreeSet<>();
  private String noted = "";

  public LinkFile(StateFolder folder, Broker broker) {
    this.folder = folder;
    this.broker = broker;
  }

  /** Call it after each cycle. It writes only on a change. */
  public void note(boolean held) {
    note(held, Set.of());
  }

  /**
   * The same, with the Modbus devices that it has been connected to. Many serve only one
   * connection.
   */
  public void note(boolean held, Set<String> modbus) {
    devices.addAll(modbus);
    JsonBuilder json =
        new JsonBuilder()
            .put("login", held ? login(broker) : "")
            .put("modbus", String.join(" ", devices));
    if (!json.toString().equals(noted)) {
      noted = json.toString();
      try {
        folder.write(NAME, json);
      } catch (IOException e) {
        LOG.warning("cannot write " + NAME + ": " + e.getMessage());
      }
    }
  }

  /** An older agent does not say, and is taken to. */
  public static boolean isHeld(Path stateDir, Broker broker) throws IOException {
    Path file = stateDir.resolve(NAME);
    return StateFolder.isInUse(stateDir)
        && (!Files.exists(file)
            || JsonSource.parseOwn(Files.readString(file)).text("login").equals(login(broker)));
  }

  /** The same for a Modbus device, given by its host and port. */
  public static boolean isHeld(Path stateDir, String device) throws IOException {
    Path file = stateDir.resolve(NAME);
    if (!StateFolder.isInUse(stateDir)) {
      return false;
    }
    JsonObject json = JsonSource.parseOwn(Files.exists(file) ? Files.readString(file) : "{}");
    return !json.has("modbus") || List.of(json.text("modbus").split(" ", -1)).contains(device);
  }

  private static String login(Broker broker) {
    return broker.url() + " " + broker.username();
  }
}
