package io.flexpool.stack;

import io.flexpool.input.Text;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;

/** Adds to the service's audit trail from the command line. */
final class AuditTrail {
  private AuditTrail() {}

  static void add(Connection database, String action, String detail) throws SQLException {
    try (PreparedStatement insert =
        database.prepareStatement(
            "insert into audit (at, actor, action, detail) values (now(), ?, ?, ?)")) {
      insert.setString(1, "command line");
      insert.setString(2, action);
      insert.setString(3, Text.printable(detail));
      insert.executeUpdate();
    }
  }
}
