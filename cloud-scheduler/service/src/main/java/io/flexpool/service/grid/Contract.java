package io.flexpool.service.grid;

import io.flexpool.json.JsonBuilder;
import io.flexpool.protocols.http.Endpoint;
import io.flexpool.protocols.openadr.Signal;
import io.flexpool.protocols.openadr.Terms;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.Market;
import io.flexpool.protocols.uftp.SigningKey;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Records;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.PoolRow;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** A contract with its defaults filled in, and its pool. */
public record Contract(ContractRow row, ContractSettings settings, PoolRow pool) {
  public static Contract of(ContractRow row) {
    return new Contract(
        row, Records.readOwn(ContractSettings.class, row.settings), PoolRow.named(row.pool));
  }

  static Optional<Contract> find(long id) {
    return ContractRow.<ContractRow>findByIdOptional(id).map(Contract::of);
  }

  boolean isUftp() {
    return settings.uftp() != null;
  }

  boolean needsApproval() {
    return Boolean.TRUE.equals(settings.needsApproval());
  }

  int pollSeconds() {
    return Objects.requireNonNullElse(settings.pollSeconds(), 60);
  }

  /** As the audit trail names it. */
  String actor() {
    return "contract " + row.name;
  }

  ContractSettings.OpenAdrSettings openadr() {
    return Objects.requireNonNull(settings.openadr());
  }

  String clientName() {
    return Objects.requireNonNullElse(openadr().clientName(), pool.id);
  }

  Terms terms() {
    return new Terms(
        settings.maxKw(),
        Objects.requireNonNullElse(openadr().levelsKw(), SlotValues.of()),
        Boolean.TRUE.equals(openadr().positiveIsLess()));
  }

  ContractSettings.UftpSettings uftp() {
    return Objects.requireNonNull(settings.uftp());
  }

  Market market() {
    return new Market(
        settings.version(),
        uftp().ownDomain(),
        uftp().peerDomain(),
        uftp().congestionPoint(),
        ZoneId.of(pool.zone),
        pool.currency,
        Boolean.TRUE.equals(uftp().absolutePower()));
  }

  SigningKey key() {
    return SigningKey.of("private_key", Records.needed("private_key", row.privateKey));
  }

  Optional<Endpoint.Credentials> credentials() {
    return settings
        .tokenServer()
        .map(
            url ->
                new Endpoint.Credentials(
                    url,
                    Records.needed("client_id", settings.clientId()),
                    Records.needed("client_secret", row.clientSecret)));
  }

  /** The id of the request that holds a UFTP offer, and then its order. */
  String requestId(ConversationRow deal) {
    return row.name + "-" + deal.id;
  }

  /** The ids of the requests that OpenADR events of a kind make. */
  Pattern requestIds(Signal.Kind kind) {
    return Pattern.compile(Pattern.quote(row.name + "-" + JsonBuilder.label(kind)) + "(-\\d+)?");
  }

  /** Queues a UFTP message, and returns its id. */
  static String send(ConversationRow about, Element message, Instant now) {
    String id = message.id("MessageID");
    GridMessageRow.send(about, message.name(), id, now, message.toString());
    return id;
  }
}
