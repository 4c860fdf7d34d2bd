package io.flexpool.agent.coap;

import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.Payload;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Signal;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.MessageObserverAdapter;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.scandium.DTLSConnector;
import org.jspecify.annotations.Nullable;

/** Observes sensors and writes to actuators. */
public final class CoapDevices implements AutoCloseable {
  private static final long TIMEOUT_MS = 5000;

  /** RFC 7641 has an observer wait some seconds past Max-Age before it registers again. */
  private static final Duration GRACE = Duration.ofSeconds(10);

  private final Map<Optional<Psk>, CoapEndpoint> endpoints = new HashMap<>();
  private final Map<ByteBuffer, PushedSignal> observers = new ConcurrentHashMap<>();
  private final Map<PushedSignal, Duration> maxAges = new ConcurrentHashMap<>();

  /**
   * A signal fed by observing a resource. When the last value has outlived its Max-Age, it
   * registers again; that also polls a device that cannot be observed.
   */
  public Signal observe(URI url, @Nullable Psk psk, PushedSignal latest) {
    AtomicReference<Request> registration = new AtomicReference<>();
    return () -> {
      if (!latest.isFresh()
          || latest.isOlderThan(maxAges.getOrDefault(latest, Duration.ZERO).plus(GRACE))) {
        Request earlier = registration.get();
        Request request = Request.newGet().setObserve();
        if (earlier != null && earlier.getToken() != null) {
          // The same token renews the registration instead of adding one.
          request.setToken(earlier.getToken());
          endpoint(psk).cancelObservation(earlier.getToken());
        }
        registration.set(request);
        request.addMessageObserver(
            new MessageObserverAdapter() {
              @Override
              public void onResponse(Response response) {
                observers.put(ByteBuffer.wrap(response.getTokenBytes()), latest);
              }
            });
        try {
          take(latest, send(request, url, psk));
        } catch (IOException e) {
          try {
            return latest.read();
          } catch (IOException expired) {
            throw e;
          }
        }
      }
      return latest.read();
    };
  }

  public Channel channel(URI url, @Nullable Psk psk, Payload payload) {
    return value -> {
      Request request = Request.newPut();
      byte[] body = payload.of(value);
      request
          .setPayload(body)
          .getOptions()
          .setContentFormat(
              body.length > 0 && body[0] == '{'
                  ? MediaTypeRegistry.APPLICATION_JSON
                  : MediaTypeRegistry.TEXT_PLAIN);
      send(request, url, psk);
    };
  }

  @Override
  public synchronized void close() {
    endpoints.values().forEach(CoapEndpoint::destroy);
    endpoints.clear();
  }

  private void take(PushedSignal signal, Response response) {
    maxAges.put(signal, Duration.ofSeconds(response.getOptions().getMaxAge()));
    signal.take(response.getPayload());
  }

  private Response send(Request request, URI url, @Nullable Psk psk) throws IOException {
    CoapEndpoint endpoint = endpoint(psk);
    try {
      Response response = request.setURI(url).send(endpoint).waitForResponse(TIMEOUT_MS);
      if (response == null) {
        request.cancel();
        if (endpoint.getConnector() instanceof DTLSConnector dtls) {
          // A device that restarted ignores the old session, so the next try shakes hands anew.
          dtls.clearConnectionState();
        }
        throw new IOException(
            "no answer from " + url + (psk == null ? "" : "; is the pre-shared key right?"));
      }
      if (!response.isSuccess()) {
        throw new IOException(url + " answered " + response.getCode());
      }
      return response;
    } catch (IllegalArgumentException e) {
      throw new IOException("cannot reach " + url + ": " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }

  private synchronized CoapEndpoint endpoint(@Nullable Psk psk) throws IOException {
    CoapEndpoint endpoint = endpoints.get(Optional.ofNullable(psk));
    if (endpoint == null) {
      endpoint = psk == null ? Endpoints.plainClient() : Endpoints.secureClient(psk);
      endpoint.addNotificationListener(
          (request, response) -> {
            PushedSignal signal = observers.get(ByteBuffer.wrap(response.getTokenBytes()));
            if (signal != null && response.isSuccess()) {
              take(signal, response);
            }
          });
      endpoint.start();
      endpoints.put(Optional.ofNullable(psk), endpoint);
    }
    return endpoint;
  }
}
