package io.flexpool.service.broker;

import io.flexpool.message.GatewayAccess;
import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.Sql;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** Mosquitto's password file and access list, for the service and every enrolled gateway. */
@Singleton
public class MosquittoFiles {
  private final String serviceUser;
  private final Optional<String> servicePassword;

  MosquittoFiles(ServiceConfig config) {
    serviceUser = config.mqtt().username().orElse("flexpool");
    servicePassword = config.mqtt().password();
  }

  /** Every replica gives the same file, so that it changes only when the gateways do. */
  public String passwords() {
    String installation = Sql.query("select id from installation", row -> row.getString(1)).get(0);
    String serviceLine =
        servicePassword
            .map(
                password ->
                    serviceUser
                        + ":"
                        + Secrets.repeatableHash(password, Secrets.FAST, installation)
                        + "\n")
            .orElse("");
    return serviceLine + enrolled((gateway, hash) -> gateway.username() + ":" + hash + "\n");
  }

  public String acl() {
    return "user "
        + serviceUser
        + "\ntopic readwrite flexpool/v1/#\n"
        + enrolled(
            (gateway, hash) ->
                "\nuser "
                    + gateway.username()
                    + "\n"
                    + lines("write", gateway.writable())
                    + lines("read", gateway.readable()));
  }

  private static String lines(String right, List<String> topics) {
    return topics.stream()
        .map(topic -> "topic " + right + " " + topic + "\n")
        .collect(Collectors.joining());
  }

  private static String enrolled(BiFunction<GatewayAccess, String, String> entry) {
    return String.join(
        "",
        Sql.query(
            "select pool, asset, password_hash from gateway where password_hash is not null order"
                + " by pool, asset",
            row ->
                entry.apply(
                    new GatewayAccess(row.getString(1), row.getString(2)), row.getString(3))));
  }
}
