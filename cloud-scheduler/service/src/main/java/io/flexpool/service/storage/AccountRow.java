package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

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
}
