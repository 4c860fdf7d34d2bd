package io.flexpool.service.broker;

import io.flexpool.message.GatewayAccess;
import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.GatewayLogins;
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
    String installation = GatewayLogins.installation();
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
    return GatewayLogins.all().entrySet().stream()
        .map(login -> entry.apply(login.getKey(), login.getValue()))
        .collect(Collectors.joining());
  }
}
