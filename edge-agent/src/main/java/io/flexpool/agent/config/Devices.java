package io.flexpool.agent.config;

import io.flexpool.agent.internal.config.Connections;
import io.flexpool.agent.localmqtt.LocalBroker;
import java.util.Optional;
import java.util.Set;

/** The connections behind a config's signals and outputs. */
public final class Devices implements AutoCloseable {
  private final Connections connections;

  Devices(Connections connections) {
    this.connections = connections;
  }

  /** Opens the connections that are not opened on demand. */
  public void start() {
    connections.start();
  }

  public Optional<LocalBroker> localBroker() {
    return connections.localBroker();
  }

  /** The host and port of each Modbus device to which a connection is open. */
  public Set<String> openModbus() {
    return connections.openModbus();
  }

  @Override
  public void close() {
    connections.close();
  }
}
