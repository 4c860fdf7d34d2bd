package io.flexpool.mqtt;

/** A good message could not be taken now, and must stay with the broker. */
public final class RedeliveryException extends Exception {
  private static final long serialVersionUID = 1L;

  public RedeliveryException(String reason, Throwable cause) {
    super(reason, cause);
  }
}
