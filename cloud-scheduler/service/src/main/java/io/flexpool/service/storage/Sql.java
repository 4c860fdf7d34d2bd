package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.Panache;
import jakarta.persistence.Query;
import org.jspecify.annotations.Nullable;

/** Runs PostgreSQL's upserts, which make repeated and reordered messages harmless. */
final class Sql {
  private Sql() {}

  static void update(String sql, @Nullable Object... parameters) {
    Query query = Panache.getEntityManager().createNativeQuery(sql);
    for (int i = 0; i < parameters.length; i++) {
      query.setParameter(i + 1, parameters[i]);
    }
    query.executeUpdate();
  }
}
