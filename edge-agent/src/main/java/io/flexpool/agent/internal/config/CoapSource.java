package io.flexpool.agent.internal.config;

import io.flexpool.agent.coap.CoapDevices;
import io.flexpool.agent.coap.Psk;
import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Signal;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Resources on CoAP, with or without DTLS. */
public final class CoapSource implements Source {
  /** Even a switch expires here, so that a lost registration is renewed. */
  private static final Duration LONGEST_AGE = Duration.ofMinutes(10);

  private final Clock clock;
  private @Nullable CoapDevices coap;

  CoapSource(Clock clock) {
    this.clock = clock;
  }

  @Override
  public List<String> keys() {
    return List.of("url", "psk_identity", "psk_secret");
  }

  @Override
  public List<String> signalKeys() {
    return Points.PUSHED_KEYS;
  }

  @Override
  public List<String> outputKeys() {
    return Points.PAYLOAD_KEYS;
  }

  @Override
  public Signal signal(Section point, int maxAgeMinutes) {
    Duration maxAge = Points.maxAge(point, maxAgeMinutes);
    double scale = Points.scale(point);
    Signal unscaled =
        coap()
            .observe(
                url(point),
                psk(point),
                new PushedSignal(
                    url(point).toString(),
                    Points.jsonPath(point),
                    maxAge.isZero() ? LONGEST_AGE : maxAge,
                    clock));
    return () -> scale * unscaled.read();
  }

  @Override
  public Channel channel(Section point) {
    return coap().channel(url(point), psk(point), Points.payload(point));
  }

  @Override
  public void close() {
    if (coap != null) {
      coap.close();
    }
  }

  private CoapDevices coap() {
    coap = coap == null ? new CoapDevices() : coap;
    return coap;
  }

  private static URI url(Section point) {
    URI url = point.as("url", URI::create);
    if (url.getHost() == null
        || !List.of("coap", "coaps").contains(String.valueOf(url.getScheme()))) {
      throw point.refusal("url", "must have the form coaps://host/path or coap://host/path");
    }
    return url;
  }

  private static @Nullable Psk psk(Section point) {
    boolean secure = url(point).getScheme().equals("coaps");
    if (!secure && point.has("psk_secret")) {
      throw point.refusal("url", "must start with coaps:// for the key to be used");
    }
    return secure ? readPsk(point) : null;
  }

  public static Psk readPsk(Section section) {
    if (section.text("psk_secret").length() < 8) {
      throw section.refusal("psk_secret", "must have at least 8 characters");
    }
    return new Psk(section.text("psk_identity"), section.text("psk_secret"));
  }
}
