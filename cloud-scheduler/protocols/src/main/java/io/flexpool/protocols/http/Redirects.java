package io.flexpool.protocols.http;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;

/** Repeats a request where an answer of 307 or 308 points, as far as that is safe. */
final class Redirects {
  private Redirects() {}

  /** A token or a secret stays with its server, and nothing leaves its host unencrypted. */
  static HttpRequest follow(HttpRequest request, String location) throws IOException {
    URI from = request.uri();
    URI to = target(from, location);
    boolean sameHost = from.getHost().equalsIgnoreCase(to.getHost());
    boolean sameScheme = from.getScheme().equalsIgnoreCase(to.getScheme());
    if (!"https".equalsIgnoreCase(to.getScheme()) && !(sameHost && sameScheme)) {
      throw new IOException(from.getHost() + " redirects to an address that is not encrypted");
    }
    if (holdsSecret(request) && !(sameHost && sameScheme && from.getPort() == to.getPort())) {
      throw new IOException(
          "%s redirects to another server, %s, which gets no token or secret; if that is right, enter its address"
              .formatted(from.getHost(), to.getRawAuthority()));
    }
    return HttpRequest.newBuilder(request, (name, value) -> true).uri(to).build();
  }

  private static boolean holdsSecret(HttpRequest request) {
    return request.headers().firstValue("Authorization").isPresent()
        || request.headers().allValues("Content-Type").contains(Endpoint.FORM);
  }

  private static URI target(URI from, String location) throws IOException {
    try {
      URI to = from.resolve(new URI(location));
      if (!location.isEmpty()
          && to.getHost() != null
          && to.getUserInfo() == null
          && to.getPort() <= 65_535) {
        return to;
      }
    } catch (URISyntaxException e) {
      throw new IOException(from.getHost() + " redirects to something that is no address", e);
    }
    throw new IOException(from.getHost() + " redirects without a usable address");
  }
}
