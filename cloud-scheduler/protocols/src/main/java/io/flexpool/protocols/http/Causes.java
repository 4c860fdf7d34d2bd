package io.flexpool.protocols.http;

import java.net.ConnectException;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/**
 * Says in words why a call got no answer. An exception's own text may quote a URL with a key in it.
 */
final class Causes {
  private Causes() {}

  static String describe(Throwable failure, Duration timeout) {
    if (has(failure, UnresolvedAddressException.class)
        || has(failure, UnknownHostException.class)) {
      return "its name is not known; check the address";
    }
    if (has(failure, TimeoutException.class) || has(failure, HttpTimeoutException.class)) {
      return "it did not answer within " + timeout.toSeconds() + " seconds";
    }
    if (has(failure, CertificateException.class)) {
      return "its certificate is not trusted, has expired, or is for another name";
    }
    if (has(failure, SSLException.class)) {
      return "no encrypted connection came about; check that it speaks https";
    }
    return has(failure, ConnectException.class)
        ? "nothing takes connections at that address and port"
        : "the connection broke off";
  }

  private static boolean has(Throwable failure, Class<? extends Throwable> kind) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .anyMatch(kind::isInstance);
  }
}
