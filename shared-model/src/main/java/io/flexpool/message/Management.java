package io.flexpool.message;

import io.flexpool.input.Checks;
import org.jspecify.annotations.Nullable;

/**
 * What the operator wants of a gateway, besides its setpoints. It is retained, and the highest
 * revision counts.
 *
 * @param diagnosis the id of a {@link Diagnosis} that is wanted; 0 for none
 * @param login the number of a login that the gateway is to make and to use; 0 for none
 */
public record Management(
    String asset, long revision, @Nullable TermsChange terms, long diagnosis, long login) {
  /** A gateway takes it once, and only if its id is higher than that of the last. */
  public record TermsChange(long id, HomeTerms wanted) {
    public TermsChange {
      Checks.require(id > 0, "id must be above 0");
    }
  }

  public Management {
    Checks.id("asset", asset);
    Checks.require(revision > 0, "revision must be above 0");
    Checks.require(diagnosis >= 0 && login >= 0, "diagnosis and login must not be negative");
  }
}
