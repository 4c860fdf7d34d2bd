package io.flexpool.service.broker;

import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.GatewayLogins;
import io.flexpool.service.storage.MeterRows;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/**
 * Mosquitto's password file and access list, for the service and every enrolled gateway and meter.
 */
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
    return serviceLine
        + GatewayLogins.all().stream()
            .map(login -> login.username() + ":" + login.hash() + "\n")
            .collect(Collectors.joining())
        + joined(MeterRows.all(), (meter, hash) -> meter.username() + ":" + hash + "\n");
  }

  public String acl() {
    return "user "
        + serviceUser
        + "\ntopic readwrite flexpool/v1/#\n"
        + GatewayLogins.all().stream()
            .map(
                login ->
                    "\nuser "
                        + login.username()
                        + "\n"
                        + lines("write", login.gateway().writable())
                        + lines("read", login.gateway().readable())
                        + lines("read", login.gateway().readableIfAllowed()))
            .collect(Collectors.joining())
        + joined(
            MeterRows.all(),
            (meter, hash) ->
                "\nuser " + meter.username() + "\n" + lines("write", meter.writable()));
  }

  private static String lines(String right, List<String> topics) {
    return topics.stream()
        .map(topic -> "topic " + right + " " + topic + "\n")
        .collect(Collectors.joining());
  }

  private static <T> String joined(Map<T, String> hashes, BiFunction<T, String, String> entry) {
    return hashes.entrySet().stream()
        .map(login -> entry.apply(login.getKey(), login.getValue()))
        .collect(Collectors.joining());
  }
}
