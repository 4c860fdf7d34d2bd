package io.flexpool.agent.store;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonSource;
import io.flexpool.mqtt.Broker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The login that a running agent holds. Mosquitto lets each login connect once, so {@code check}
 * must not try that one too.
 */
public final class LinkFile {
  private static final Logger LOG = Logger.getLogger(LinkFile.class.getName());
  private static final String NAME = "link.json";

  private final StateFolder folder;
  private final Broker broker;
  private @Nullable Boolean noted;

  public LinkFile(StateFolder folder, Broker broker) {
    this.folder = folder;
    this.broker = broker;
  }

  /** Call it after each cycle. It writes only on a change. */
  public void note(boolean held) {
    if (noted == null || noted != held) {
      noted = held;
      try {
        folder.write(NAME, new JsonBuilder().put("login", held ? login(broker) : ""));
      } catch (IOException e) {
        LOG.warning("cannot write " + NAME + ": " + e.getMessage());
      }
    }
  }

  /** An agent of the first release does not say, and is taken to. */
  public static boolean isHeld(Path stateDir, Broker broker) throws IOException {
    Path file = stateDir.resolve(NAME);
    return StateFolder.isInUse(stateDir)
        && (!Files.exists(file)
            || JsonSource.parseOwn(Files.readString(file)).text("login").equals(login(broker)));
  }

  private static String login(Broker broker) {
    return broker.url() + " " + broker.username();
  }
}
