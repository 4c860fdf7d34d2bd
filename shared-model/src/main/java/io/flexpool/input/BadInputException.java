package io.flexpool.input;

import java.util.function.Supplier;

/** Input that was refused. The message names the file, line or field and is safe to log. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final Fault fault;
  private final String reason;

  public BadInputException(Fault fault, String reason) {
    super(reason);
    this.fault = fault;
    this.reason = reason;
  }

  public Fault fault() {
    return fault;
  }

  @Override
  public String getMessage() {
    return reason;
  }

  /** The same refusal, located in a file, line or field. */
  public BadInputException in(String place) {
    return new BadInputException(fault, place + ": " + reason);
  }

  /** Runs {@code reader} and locates whatever it refuses in {@code place}. */
  public static <T> T locating(String place, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (BadInputException e) {
      throw e.in(place);
    }
  }
}
