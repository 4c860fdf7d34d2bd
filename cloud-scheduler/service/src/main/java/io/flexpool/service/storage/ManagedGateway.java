package io.flexpool.service.storage;

import io.flexpool.json.JsonSource;
import io.flexpool.message.Diagnosis;
import io.flexpool.message.HomeTerms;
import io.flexpool.message.Management;
import io.flexpool.message.Messages;
import io.flexpool.message.TermsStatus;
import io.flexpool.message.Topic;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the operator has asked of a gateway from afar, and what the gateway has answered. Each
 * change that concerns the gateway is followed by {@link #publish}.
 *
 * @param managed whether its agent takes such requests
 * @param terms as the gateway last reported them
 * @param change the last that the operator asked for
 * @param diagnosisWanted the id of one that is awaited; 0 for none
 * @param renewal the number of a login that is to replace the present one; 0 for none
 */
public record ManagedGateway(
    String pool,
    String asset,
    boolean revoked,
    boolean managed,
    boolean hasPage,
    boolean canRenew,
    @Nullable TermsStatus terms,
    Management.@Nullable TermsChange change,
    @Nullable Instant changeAskedAt,
    long diagnosisWanted,
    @Nullable Instant diagnosisAskedAt,
    long renewal,
    @Nullable String renewalHash,
    @Nullable Instant renewalAskedAt,
    @Nullable Instant renewedAt) {
  /** It is sent again to a broker that has lost it, for this long. */
  private static final Duration LIFETIME = Duration.ofDays(400);

  /** A login that is ending, or that is not the service's own, cannot be renewed. */
  private static final String CAN_RENEW =
      "can_renew and not revoked and password_hash is not null and lock_out_at is null";

  public static Optional<ManagedGateway> of(String pool, String asset) {
    return select(pool, asset, "");
  }

  /** The transaction has its row to itself from now on. */
  public static Optional<ManagedGateway> locked(String pool, String asset) {
    return select(pool, asset, " for no key update");
  }

  /** Those that can renew their login, and are not doing so. */
  public static List<String> renewable(String pool) {
    return Sql.query(
        "select asset from gateway where pool = ? and renewal = 0 and "
            + CAN_RENEW
            + " order by id",
        row -> row.getString(1),
        pool);
  }

  /** Whether the gateway has yet to say that it has had the last change. */
  public boolean awaitsTerms() {
    return change != null && (terms == null || terms.change() < change.id());
  }

  public Optional<Diagnosis> diagnosis() {
    return Sql.query(
            "select diagnosis from gateway where pool = ? and asset = ? and diagnosis is not null",
            row -> Messages.DIAGNOSIS.read(JsonSource.parseOwn(row.getString(1))),
            pool,
            asset)
        .stream()
        .findFirst();
  }

  /** Its id outranks any that the gateway has had, also from before a restore. */
  public void askForTerms(HomeTerms wanted, Instant now) {
    long last = Math.max(terms == null ? 0 : terms.change(), change == null ? 0 : change.id());
    set(
        "terms_change = ?, terms_wanted = ?, terms_asked_at = ?",
        Math.max(now.toEpochMilli(), last + 1),
        wanted.write().toString(),
        now);
  }

  public void askForDiagnosis(long id, Instant now) {
    set("diagnosis_wanted = ?, diagnosis_asked_at = ?", id, now);
  }

  public void askForRenewal(long number, Instant now) {
    set("renewal = ?, renewal_hash = null, renewal_asked_at = ?", number, now);
  }

  public void cancelRenewal() {
    set("renewal = 0, renewal_hash = null");
  }

  /** The broker takes this login too from now on. */
  public void keepRenewalHash(String hash) {
    set("renewal_hash = ?", hash);
  }

  /** The login before it ends. */
  public void completeRenewal(Instant now) {
    set(
        "login = renewal, password_hash = renewal_hash, renewal = 0, renewal_hash = null,"
            + " renewed_at = ?",
        now);
  }

  public void keepTerms(TermsStatus reported) {
    set("terms = ?", reported.write().toString());
  }

  public void keepDiagnosis(Diagnosis diagnosis) {
    set("diagnosis = ?, diagnosis_wanted = 0", Messages.DIAGNOSIS.write(diagnosis).toString());
  }

  /** Sends the gateway what is wanted of it, as that is stored now. */
  public void publish(Instant now) {
    publish(OutboxRow.nextRevision(now), now);
  }

  public void publish(long revision, Instant now) {
    ManagedGateway stored = of(pool, asset).orElseThrow();
    String topic = new Topic(pool, asset, Topic.Kind.MANAGEMENT).name();
    Management message =
        new Management(asset, revision, stored.change, stored.diagnosisWanted, stored.renewal);
    OutboxRow.put(
        List.of(new OutboxRow.Letter(topic, topic, Messages.MANAGEMENT.write(message))),
        revision,
        now.plus(LIFETIME));
  }

  private void set(String assignments, Object... values) {
    Sql.update(
        "update gateway set " + assignments + " where pool = ? and asset = ?",
        Stream.concat(Arrays.stream(values), Stream.of(pool, asset)).toArray());
  }

  private static Optional<ManagedGateway> select(String pool, String asset, String lock) {
    return Sql.query(
            "select pool, asset, revoked, managed, has_page, "
                + CAN_RENEW
                + ", terms, terms_change, terms_wanted, terms_asked_at, diagnosis_wanted,"
                + " diagnosis_asked_at, renewal, renewal_hash, renewal_asked_at, renewed_at from"
                + " gateway where pool = ? and asset = ?"
                + lock,
            ManagedGateway::read,
            pool,
            asset)
        .stream()
        .findFirst();
  }

  private static ManagedGateway read(ResultSet row) throws SQLException {
    String terms = row.getString(7);
    String wanted = row.getString(9);
    return new ManagedGateway(
        row.getString(1),
        row.getString(2),
        row.getBoolean(3),
        row.getBoolean(4),
        row.getBoolean(5),
        row.getBoolean(6),
        terms == null ? null : TermsStatus.read(JsonSource.parseOwn(terms)),
        wanted == null
            ? null
            : new Management.TermsChange(
                row.getLong(8), HomeTerms.read(JsonSource.parseOwn(wanted))),
        Sql.instant(row, 10),
        row.getLong(11),
        Sql.instant(row, 12),
        row.getLong(13),
        row.getString(14),
        Sql.instant(row, 15),
        Sql.instant(row, 16));
  }
}
