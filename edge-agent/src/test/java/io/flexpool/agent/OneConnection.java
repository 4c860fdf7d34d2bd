package io.flexpool.agent;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Passes one connection at a time on to a server on loopback, and closes any other, as many Modbus
 * devices do.
 */
public final class OneConnection implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile Socket served;

  public OneConnection(int serverPort) throws IOException {
    var unused =
        threads.submit(
            () -> {
              while (true) {
                Socket client = listener.accept();
                if (served != null && !served.isClosed()) {
                  client.close();
                } else {
                  served = client;
                  Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
                  pass(client, server);
                  pass(server, client);
                }
              }
            });
  }

  public int port() {
    return listener.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }

  private void pass(Socket from, Socket to) {
    var unused =
        threads.submit(
            () -> {
              try (from;
                  to) {
                return from.getInputStream().transferTo(to.getOutputStream());
              }
            });
  }
}
