package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Optional;

/** A user or an API token. */
@Entity
@Table(name = "account")
public class AccountRow extends PanacheEntityBase {
  @Id public String name;

  @Column(name = "is_token")
  public boolean token;

  public String role;
  public String secretHash;

  protected AccountRow() {}

  public AccountRow(String name, boolean token, String role, String secretHash) {
    this.name = name;
    this.token = token;
    this.role = role;
    this.secretHash = secretHash;
  }

  public static PanacheQuery<AccountRow> inOrder(boolean token) {
    return find("token = ?1 order by name", token);
  }

  public static Optional<AccountRow> ofToken(String secretHash) {
    return find("token = true and secretHash = ?1", secretHash).firstResultOptional();
  }

  public static long countUsers(String role) {
    return count("token = false and role = ?1", role);
  }

  /** Returns whether there is such an account. */
  public static boolean setRole(String name, boolean token, String role) {
    return update("role = ?1 where name = ?2 and token = ?3", role, name, token) > 0;
  }

  /** Returns whether there was one. */
  public static boolean remove(String name) {
    return delete("name", name) > 0;
  }
}
