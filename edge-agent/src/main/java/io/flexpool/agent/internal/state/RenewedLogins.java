package io.flexpool.agent.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.GatewayAccess;
import io.flexpool.mqtt.Broker;
import io.flexpool.secret.Secrets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The logins that a gateway has made for itself. Earlier ones are kept, since a service that was
 * restored from a backup knows only those.
 *
 * @param enrolment a digest of the config's login; with another one there, these are void
 * @param inUse the number of the one that last worked; 0 for the config's
 * @param logins oldest first
 */
public record RenewedLogins(String enrolment, long inUse, List<Login> logins) {
  public static final String FILE = "logins.json";
  public static final RenewedLogins NONE = new RenewedLogins("", 0, List.of());

  private static final int KEPT = 4;

  /** The hash is kept, since each hashing gives another. */
  public record Login(long number, String password, String hash) {
    @Override
    public String toString() {
      return "login " + number;
    }
  }

  public RenewedLogins {
    logins = List.copyOf(logins);
  }

  public RenewedLogins forEnrolment(Broker configured) {
    String digest =
        Secrets.digest((configured.username() + " " + configured.password()).getBytes(UTF_8));
    return digest.equals(enrolment) ? this : new RenewedLogins(digest, 0, List.of());
  }

  public Optional<Login> find(long number) {
    return logins.stream().filter(login -> login.number == number).findFirst();
  }

  /** With a new password for a number that has none. */
  public RenewedLogins having(long number) {
    if (find(number).isPresent()) {
      return this;
    }
    List<Login> all = new ArrayList<>(logins);
    if (all.size() >= KEPT) {
      all.remove(all.get(0).number == inUse ? 1 : 0);
    }
    String password = Secrets.random();
    all.add(new Login(number, password, Secrets.hash(password, Secrets.FAST)));
    return new RenewedLogins(enrolment, inUse, all);
  }

  public RenewedLogins using(long number) {
    return new RenewedLogins(enrolment, number, logins);
  }

  /**
   * The one to try when this one is refused: the one before it, and after the config's the newest.
   */
  public long after(long refused) {
    List<Long> numbers = Stream.concat(Stream.of(0L), logins.stream().map(Login::number)).toList();
    return numbers.get(Math.floorMod(numbers.indexOf(refused) - 1, numbers.size()));
  }

  public Broker broker(long number, Broker configured, GatewayAccess access) {
    return find(number)
        .map(
            login ->
                new Broker(
                    configured.url(), access.username(number), login.password, configured.tls()))
        .orElse(configured);
  }

  public static RenewedLogins read(JsonObject json) {
    return new RenewedLogins(
        json.text("enrolment"),
        json.whole("in_use"),
        json.list(
            "logins",
            login -> new Login(login.whole("number"), login.text("password"), login.text("hash"))));
  }

  public JsonBuilder write() {
    return new JsonBuilder()
        .put("enrolment", enrolment)
        .put("in_use", inUse)
        .put(
            "logins",
            logins,
            login ->
                new JsonBuilder()
                    .put("number", login.number)
                    .put("password", login.password)
                    .put("hash", login.hash));
  }
}
