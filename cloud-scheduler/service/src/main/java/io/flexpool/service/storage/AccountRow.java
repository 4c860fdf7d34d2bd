package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A user or an API token. Its {@code pools} are null if it has rights in all. */
@Entity
@Table(name = "account")
public class AccountRow extends PanacheEntityBase {
  @Id public String name;

  @Column(name = "is_token")
  public boolean token;

  public String role;
  public String @Nullable [] pools;
  public String secretHash;

  protected AccountRow() {}

  public AccountRow(
      String name, boolean token, String role, String @Nullable [] pools, String secretHash) {
    this.name = name;
    this.token = token;
    this.role = role;
    this.pools = pools;
    this.secretHash = secretHash;
  }

  public static PanacheQuery<AccountRow> inOrder(boolean token) {
    return find("token = ?1 order by name", token);
  }

  public static Optional<AccountRow> ofToken(String secretHash) {
    return find("token = true and secretHash = ?1", secretHash).firstResultOptional();
  }

  /** Those who have the role in every pool. */
  public static long countUsers(String role) {
    return count("token = false and role = ?1 and pools is null", role);
  }

  /** A later pool of the same id is another one. */
  static void forgetPool(String pool) {
    for (String table : List.of("account", "login")) {
      Sql.update(
          "update " + table + " set pools = array_remove(pools, ?) where ? = any (pools)",
          pool,
          pool);
    }
  }

  /** Returns whether there was one. */
  public static boolean remove(String name) {
    return delete("name", name) > 0;
  }
}
