package io.flexpool.service.grid.contract;

import io.flexpool.json.JsonBuilder;
import io.flexpool.protocols.http.Endpoint;
import io.flexpool.protocols.openadr.Signal;
import io.flexpool.protocols.openadr.Terms;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.Market;
import io.flexpool.protocols.uftp.SigningKey;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Fields;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.LockedPool;
import io.flexpool.service.storage.PoolRow;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A contract with its defaults filled in, and its pool.
 *
 * @param lock null for a contract that is only read
 */
public record Contract(
    ContractRow row, ContractSettings settings, PoolRow pool, @Nullable LockedPool lock) {
  public static Contract of(ContractRow row) {
    return new Contract(
        row,
        JsonBinding.readOwn(ContractSettings.class, row.settings),
        PoolRow.named(row.pool),
        null);
  }

  public static Optional<Contract> find(long id, LockedPool pool) {
    return find(id).map(contract -> contract.under(pool));
  }

  public Contract under(LockedPool held) {
    return new Contract(row, settings, held.row(), held);
  }

  /** Its pool, to be changed. */
  public LockedPool held() {
    return Objects.requireNonNull(lock, "the pool is not locked");
  }

  /** It is begun if it is not known. */
  public ConversationRow conversation(String key, ConversationRow.Kind kind) {
    return ConversationRow.ofOrNew(held(), row.id, key, kind);
  }

  public static Optional<Contract> find(long id) {
    return ContractRow.<ContractRow>findByIdOptional(id).map(Contract::of);
  }

  public boolean isUftp() {
    return settings.uftp() != null;
  }

  public boolean needsApproval() {
    return Boolean.TRUE.equals(settings.needsApproval());
  }

  public int pollSeconds() {
    return Objects.requireNonNullElse(settings.pollSeconds(), 60);
  }

  /** As the audit trail names it. */
  public String actor() {
    return "contract " + row.name;
  }

  public ContractSettings.OpenAdrSettings openadr() {
    return Objects.requireNonNull(settings.openadr());
  }

  public String clientName() {
    return Objects.requireNonNullElse(openadr().clientName(), pool.id);
  }

  public Terms terms() {
    return new Terms(
        settings.maxKw(),
        Objects.requireNonNullElse(openadr().levelsKw(), SlotValues.of()),
        Boolean.TRUE.equals(openadr().positiveIsLess()));
  }

  public ContractSettings.UftpSettings uftp() {
    return Objects.requireNonNull(settings.uftp());
  }

  public Market market() {
    return new Market(
        settings.version(),
        uftp().ownDomain(),
        uftp().peerDomain(),
        uftp().congestionPoint(),
        ZoneId.of(pool.zone),
        pool.currency,
        Objects.requireNonNullElse(
            uftp().absolutePower(), uftp().convention() == ContractSettings.Convention.GOPACS));
  }

  /** Whether somebody has said what the sign and the size of a power stand for. */
  public boolean hasChosenMeaning() {
    return isUftp()
        ? uftp().convention() != null || uftp().absolutePower() != null
        : openadr().positiveIsLess() != null;
  }

  public SigningKey key() {
    return SigningKey.of("private_key", Fields.needed("private_key", row.privateKey));
  }

  public Optional<Endpoint.Credentials> credentials() {
    return settings
        .tokenServer()
        .map(
            url ->
                new Endpoint.Credentials(
                    url,
                    Fields.needed("client_id", settings.clientId()),
                    Fields.needed("client_secret", row.clientSecret)));
  }

  /** The id of the request that holds a UFTP offer, and then its order. */
  public String requestId(ConversationRow deal) {
    return row.name + "-" + deal.id;
  }

  /** The ids of the requests that OpenADR events of a kind make. */
  public Pattern requestIds(Signal.Kind kind) {
    return Pattern.compile(Pattern.quote(row.name + "-" + JsonBuilder.label(kind)) + "(-\\d+)?");
  }

  /** Queues a UFTP message, and returns its id. */
  public static String send(ConversationRow about, Element message, Instant now) {
    String id = message.id("MessageID");
    GridMessageRow.send(about, message.name(), id, now, message.toString());
    return id;
  }
}
