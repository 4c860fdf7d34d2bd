package io.flexpool.service.storage;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shares the MQTT sessions among the replicas that are alive. */
public final class Leases {
  private static final String SESSION = "session ";
  private static final int SECONDS = 8;

  private Leases() {}

  /** Renews a replica's leases, evens out its share, and returns the sessions that are its own. */
  public static Set<Integer> renew(String replica, int sessions) {
    Sql.lock("leases");
    Sql.update("delete from lease where expires_at < now() or owner = ? and name = owner", replica);
    take(replica, replica);
    int replicas =
        Sql.query("select count(*) from lease where name = owner", row -> row.getInt(1)).get(0);
    int share = (sessions + replicas - 1) / replicas;
    List<Integer> held =
        Sql.query(
            "delete from lease where owner = ? and name <> owner returning name",
            row -> Integer.valueOf(row.getString(1).substring(SESSION.length())),
            replica);
    Set<Integer> own = new TreeSet<>();
    Stream.concat(held.stream().sorted(), IntStream.range(0, sessions).boxed())
        .forEachOrdered(
            session -> {
              if (session < sessions && own.size() < share && take(SESSION + session, replica)) {
                own.add(session);
              }
            });
    return own;
  }

  public static void release(String replica) {
    Sql.update("delete from lease where owner = ?", replica);
  }

  private static boolean take(String name, String owner) {
    return Sql.update(
            "insert into lease values (?, ?, now() + ? * interval '1 second') on conflict do"
                + " nothing",
            name,
            owner,
            SECONDS)
        > 0;
  }
}
