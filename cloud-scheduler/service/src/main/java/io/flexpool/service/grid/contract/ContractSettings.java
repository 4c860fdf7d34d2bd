package io.flexpool.service.grid.contract;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.flexpool.input.Checks;
import io.flexpool.protocols.uftp.SigningKey;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.Fields;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.net.URI;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A contract, with either {@code openadr} or {@code uftp}. Its two secrets are never shown. Left
 * out, they stay as they are.
 *
 * @param url the VTN's base, or where UFTP messages are posted
 * @param maxKw the largest offset that the operator can ask for
 * @param pollSeconds how often events are fetched, and open matters are looked at
 * @param tokenUrl for OpenADR, url/auth/token unless given
 * @param station the one that its congestion point or its targets stand for; the whole pool unless
 *     given
 */
@RegisterForReflection
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ContractSettings(
    String url,
    String version,
    double maxKw,
    @Nullable Boolean enabled,
    @Nullable Boolean needsApproval,
    @Nullable Integer pollSeconds,
    @Nullable Boolean allowUnencrypted,
    @Nullable String tokenUrl,
    @Nullable String clientId,
    @Nullable String clientSecret,
    @Nullable String privateKey,
    @Nullable OpenAdrSettings openadr,
    @Nullable UftpSettings uftp,
    @Nullable String station)
    implements Body {
  /**
   * What only OpenADR has.
   *
   * @param program its name or id; all programs unless given
   * @param targets with commas between; {@code targetType} goes with them in 3.0.1
   * @param levelsKw how much less the pool draws at the SIMPLE levels 1, 2 and 3
   * @param positiveIsLess for DISPATCH_SETPOINT_RELATIVE
   */
  @RegisterForReflection
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record OpenAdrSettings(
      @Nullable String program,
      @Nullable String clientName,
      @Nullable String targetType,
      @Nullable String targets,
      @Nullable SlotValues levelsKw,
      @Nullable Boolean positiveIsLess) {}

  /** The ways of a known kind of operator. */
  public enum Convention {
    /** Powers are offsets from the baseline. */
    SPECIFICATION,
    /** Powers are limits on the pool, and messages need an OAuth token. */
    GOPACS
  }

  /**
   * What only UFTP has.
   *
   * @param pricePerKwh of what is offered, in the pool's currency
   * @param absolutePower whether powers are limits on the pool, and not offsets from its baseline
   * @param householdPercent their part of what is settled
   * @param convention how the operator means its messages; {@code absolutePower} overrides it
   * @param namesPrognosis whether an offer names the prognosis that it is against
   */
  @RegisterForReflection
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record UftpSettings(
      String ownDomain,
      String peerDomain,
      String peerKey,
      String congestionPoint,
      double pricePerKwh,
      @Nullable Integer holdMinutes,
      @Nullable Boolean absolutePower,
      @Nullable Boolean prognoses,
      @Nullable Boolean unsolicitedOrders,
      @Nullable Double householdPercent,
      @Nullable Convention convention,
      @Nullable Boolean namesPrognosis) {
    public UftpSettings {
      SigningKey.requirePublic("peer_key", peerKey);
      Checks.within("price_per_kwh", pricePerKwh, 0, 1000);
      Checks.within("hold_minutes", Objects.requireNonNullElse(holdMinutes, 1), 1, 7 * 24 * 60);
      Checks.within("household_percent", Objects.requireNonNullElse(householdPercent, 0.0), 0, 100);
    }
  }

  public ContractSettings {
    Checks.require((openadr == null) != (uftp == null), "a contract has either openadr or uftp");
    Checks.within("max_kw", maxKw, 0.001, 1e6);
    Checks.within("poll_seconds", Objects.requireNonNullElse(pollSeconds, 1), 1, 900);
    requireUrl("url", url, allowUnencrypted);
    Checks.require(
        uftp == null || uftp.convention != Convention.GOPACS || tokenUrl != null,
        "GOPACS needs a token_url, with client_id and client_secret");
    if (tokenUrl != null) {
      requireUrl("token_url", tokenUrl, allowUnencrypted);
    }
  }

  public ContractSettings withoutSecrets() {
    return new ContractSettings(
        url,
        version,
        maxKw,
        enabled,
        needsApproval,
        pollSeconds,
        allowUnencrypted,
        tokenUrl,
        clientId,
        null,
        null,
        openadr,
        uftp,
        station);
  }

  public Optional<URI> tokenServer() {
    return Optional.ofNullable(tokenUrl)
        .or(
            () ->
                Optional.of(url.replaceFirst("/+$", "") + "/auth/token")
                    .filter(unused -> openadr != null))
        .map(URI::create);
  }

  @Override
  public String toString() {
    return "a contract with " + url;
  }

  private static void requireUrl(String field, String text, @Nullable Boolean allowUnencrypted) {
    URI url = Fields.url(field, text, allowUnencrypted);
    Checks.require(
        url.getQuery() == null && url.getFragment() == null,
        field + " must be like https://host/path, with no query");
  }
}
