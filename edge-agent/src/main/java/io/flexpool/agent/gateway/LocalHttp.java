package io.flexpool.agent.gateway;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;

/** Makes the gateway's HTTP servers, with limits that suit a small machine. */
public final class LocalHttp {
  static {
    // The JDK's server reads these once, when the first is made.
    System.setProperty("sun.net.httpserver.maxReqTime", "10");
    System.setProperty("sun.net.httpserver.maxRspTime", "120");
    System.setProperty("sun.net.httpserver.maxReqHeaderSize", "16384");
    System.setProperty("jdk.httpserver.maxConnections", "32");
  }

  private LocalHttp() {}

  /** {@code key} names the port in the config. */
  public static HttpServer bind(InetSocketAddress address, String key) throws IOException {
    try {
      return HttpServer.create(address, 8);
    } catch (IOException e) {
      throw new IOException(
          "cannot use " + key + " " + address.getPort() + ": " + e.getMessage(), e);
    }
  }
}
