package io.flexpool.stack;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Ports on the loopback address. */
final class Loopback {
  static final String HOST = "127.0.0.1";

  private Loopback() {}

  /** The port asked for if it is free, or any free one for 0. */
  static int claim(int port, String purpose) throws IOException {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new IOException(
          "cannot use port " + port + " for " + purpose + ": " + e.getMessage(), e);
    }
  }
}
