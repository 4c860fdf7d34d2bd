package io.flexpool.service.storage;

import io.flexpool.series.SlotValues;
import io.quarkus.hibernate.orm.panache.Panache;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.Session;
import org.hibernate.jdbc.ReturningWork;
import org.jspecify.annotations.Nullable;

/** Plain SQL in the current transaction, for upserts, locks, batches and sums over many rows. */
final class Sql {
  /** Makes a value of the row that a result stands on. */
  @FunctionalInterface
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private static final ThreadLocal<Connection> OWN = new ThreadLocal<>();

  private Sql() {}

  /**
   * Until it is closed, this thread's statements run on a connection of the caller's, and need no
   * framework.
   */
  static AutoCloseable on(Connection connection) {
    OWN.set(connection);
    return OWN::remove;
  }

  static int update(String sql, @Nullable Object... parameters) {
    return batch(sql, List.<@Nullable Object[]>of(parameters));
  }

  /** Runs a statement once for each row of parameters, and returns the number of rows changed. */
  static int batch(String sql, List<@Nullable Object[]> rows) {
    if (rows.isEmpty()) {
      return 0;
    }
    return run(
        connection -> {
          try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (@Nullable Object[] parameters : rows) {
              bind(statement, parameters);
              statement.addBatch();
            }
            return Arrays.stream(statement.executeBatch()).sum();
          }
        });
  }

  static <T> List<T> query(String sql, RowReader<T> reader, @Nullable Object... parameters) {
    return run(
        connection -> {
          try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, parameters);
            List<T> values = new ArrayList<>();
            try (ResultSet row = statement.executeQuery()) {
              while (row.next()) {
                values.add(reader.read(row));
              }
            }
            return values;
          }
        });
  }

  /** The first column of the one row; 0 for null. */
  static long number(String sql, @Nullable Object... parameters) {
    return query(sql, row -> row.getLong(1), parameters).get(0);
  }

  static boolean exists(String sql, @Nullable Object... parameters) {
    return !query(sql + " limit 1", row -> true, parameters).isEmpty();
  }

  /** The rows in their order. */
  static <K, V> Map<K, V> map(
      String sql, RowReader<Map.Entry<K, V>> reader, @Nullable Object... parameters) {
    Map<K, V> map = new LinkedHashMap<>();
    query(sql, reader, parameters).forEach(entry -> map.put(entry.getKey(), entry.getValue()));
    return map;
  }

  static @Nullable Instant instant(ResultSet row, int column) throws SQLException {
    OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
    return time == null ? null : time.toInstant();
  }

  /** Waits until no other transaction, on any replica, holds the lock of this name. */
  static void lock(String name) {
    query("select pg_advisory_xact_lock(hashtext(?))", row -> true, name);
  }

  static boolean tryLock(String name) {
    return query("select pg_try_advisory_xact_lock(hashtext(?))", row -> row.getBoolean(1), name)
        .get(0);
  }

  /**
   * A column that is the {@code array_send} of doubles, none of them null. As text, they take
   * several times as long to write and to read.
   */
  static SlotValues values(ResultSet row, int column) throws SQLException {
    ByteBuffer bytes = ByteBuffer.wrap(row.getBytes(column));
    // After the count of dimensions, two more words, the size and the lower bound, each value
    // follows its length.
    int size = bytes.getInt(0) == 0 ? 0 : bytes.getInt(12);
    return SlotValues.generate(size, i -> bytes.getDouble(24 + 12 * i));
  }

  private static <T> T run(ReturningWork<T> work) {
    Connection own = OWN.get();
    try {
      return own != null
          ? work.execute(own)
          : Panache.getEntityManager().unwrap(Session.class).doReturningWork(work);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void bind(PreparedStatement statement, @Nullable Object[] parameters)
      throws SQLException {
    for (int i = 0; i < parameters.length; i++) {
      Object value = parameters[i];
      if (value instanceof Instant time) {
        statement.setObject(i + 1, time.atOffset(ZoneOffset.UTC));
      } else if (value instanceof SlotValues values) {
        // The driver sends an array of primitives in binary.
        statement.setObject(i + 1, values.toArray());
      } else {
        statement.setObject(i + 1, value);
      }
    }
  }
}
