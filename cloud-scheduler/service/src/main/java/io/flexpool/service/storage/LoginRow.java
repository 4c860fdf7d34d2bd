package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A browser's session. One from single sign-on has no account, but a name, a role and its pools.
 */
@Entity
@Table(name = "login")
public class LoginRow extends PanacheEntityBase {
  @Id public String cookieHash;
  public @Nullable String account;
  public @Nullable String name;
  public @Nullable String role;
  public String @Nullable [] pools;
  public String csrfToken;
  public Instant expiresAt;

  protected LoginRow() {}

  public LoginRow(
      String cookieHash, @Nullable String account, String csrfToken, Instant expiresAt) {
    this.cookieHash = cookieHash;
    this.account = account;
    this.csrfToken = csrfToken;
    this.expiresAt = expiresAt;
  }

  public static void endOthers(String account, String cookieHash) {
    delete("account = ?1 and cookieHash <> ?2", account, cookieHash);
  }

  public static void endExpired(Instant now) {
    delete("expiresAt < ?1", now);
  }
}
