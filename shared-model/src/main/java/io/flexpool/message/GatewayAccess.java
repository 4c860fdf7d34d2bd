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

  /**
   * The name of a login that was renewed over the air. Its number is 0 for that of the enrolment.
   */
  public String username(long login) {
    return login == 0 ? username() : username() + "@" + login;
  }

  public List<String> writable() {
    return Stream.of(Topic.Kind.OFFER, Topic.Kind.REPORT, Topic.Kind.STATUS, Topic.Kind.DIAGNOSIS)
        .map(this::topic)
        .toList();
  }

  public List<String> readable() {
    return List.of(topic(Topic.Kind.SETPOINTS), topic(Topic.Kind.RECEIPT), Topic.forecast(pool));
  }

  /**
   * It may read these too. A broker with older rules refuses them, so a gateway must do without.
   */
  public List<String> readableIfAllowed() {
    return List.of(Topic.feedback(pool), topic(Topic.Kind.FEEDBACK), topic(Topic.Kind.MANAGEMENT));
  }

  private String topic(Topic.Kind kind) {
    return new Topic(pool, asset, kind).name();
  }
}
