package io.flexpool.service.operation.rules;

/** Something was asked that is well formed, but that the present state does not allow. */
public final class ConflictException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ConflictException(String reason) {
    super(reason);
  }
}
