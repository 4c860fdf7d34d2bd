package io.flexpool.message;

import io.flexpool.input.Checks;
import java.util.List;
import java.util.stream.Stream;

/** What an enrolled gateway may do on a broker. Every broker's rules are made from this. */
public record GatewayAccess(String pool, String asset) {
  public GatewayAccess {
    Checks.id("pool", pool);
    Checks.id("asset", asset);
  }

  /** Ids have no dots, so no two gateways share a name. */
  public String username() {
    return pool + "." + asset;
  }

  public List<String> writable() {
    return Stream.of(Topic.Kind.OFFER, Topic.Kind.REPORT, Topic.Kind.STATUS)
        .map(this::topic)
        .toList();
  }

  public List<String> readable() {
    return List.of(topic(Topic.Kind.SETPOINTS), topic(Topic.Kind.RECEIPT), Topic.forecast(pool));
  }

  /**
   * It may read these too. A broker with older rules refuses them, so a gateway must do without.
   */
  public List<String> feedback() {
    return List.of(Topic.feedback(pool), topic(Topic.Kind.FEEDBACK));
  }

  private String topic(Topic.Kind kind) {
    return new Topic(pool, asset, kind).name();
  }
}
