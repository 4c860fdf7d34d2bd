package io.flexpool.agent.coap;

/** A pre-shared key for DTLS. */
public record Psk(String identity, String secret) {
  @Override
  public String toString() {
    return identity;
  }
}
