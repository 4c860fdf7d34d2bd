package io.flexpool.agent.gateway;

import io.flexpool.agent.internal.state.RenewedLogins;
import io.flexpool.message.GatewayAccess;
import io.flexpool.message.LoginStatus;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Renews a gateway's login over the air. The gateway makes a password, stores it, and tells its
 * hash. It leaves its present login only once the new one has been sent a message, and goes back to
 * an earlier one whenever it is refused.
 */
final class LoginRenewal implements AutoCloseable {
  private final Broker configured;
  private final GatewayAccess access;
  private final Memory memory;
  private final boolean possible;
  private final Runnable wake;
  private RenewedLogins logins;
  private long wanted;
  private @Nullable Trial trial;

  /** {@code wake} is called when the new login has worked. */
  LoginRenewal(Broker configured, GatewayAccess access, Memory memory, Runnable wake) {
    this.configured = configured;
    this.access = access;
    this.memory = memory;
    this.wake = wake;
    // Any other login is not the service's to replace.
    this.possible =
        memory.logins().isPresent()
            && access.username().equals(configured.username())
            && configured.password() != null;
    this.logins = memory.logins().orElse(RenewedLogins.NONE).forEnrolment(configured);
  }

  /** The login to connect with. */
  Broker inUse() {
    return broker(logins.inUse());
  }

  /** {@code number} is 0 if none is wanted. */
  void want(long number) {
    wanted = possible ? number : 0;
  }

  @Nullable LoginStatus status() {
    Trial running = trial;
    return !possible
        ? null
        : running == null
            ? new LoginStatus(logins.inUse(), 0, "")
            : new LoginStatus(logins.inUse(), running.login.number(), running.login.hash());
  }

  /** Call it in each cycle. */
  void advance(MqttLink link) {
    if (trial != null && (trial.login.number() != wanted || logins.inUse() == wanted)) {
      close();
    }
    if (trial == null && wanted != 0 && logins.inUse() != wanted) {
      // A password that was told but not stored would be lost with a restart.
      RenewedLogins next = logins.having(wanted);
      if (memory.keepLogins(next)) {
        logins = next;
        trial = new Trial(next.find(wanted).orElseThrow());
      }
    } else if (trial != null && trial.worked) {
      trial.worked = false;
      link.logInAs(broker(wanted));
    }
  }

  /** Returns whether that is another login than the last that worked. */
  boolean onConnected(Broker login) {
    long number = numberOf(login);
    if (number == logins.inUse()) {
      return false;
    }
    logins = logins.using(number);
    // If that fails, a restart finds this login after it has been refused with the last.
    var unused = memory.keepLogins(logins);
    return true;
  }

  Broker afterRefusalOf(Broker login) {
    return broker(logins.after(numberOf(login)));
  }

  @Override
  public void close() {
    if (trial != null) {
      trial.link.close();
      trial = null;
    }
  }

  private Broker broker(long number) {
    return logins.broker(number, configured, access);
  }

  private long numberOf(Broker login) {
    return logins.logins().stream()
        .mapToLong(RenewedLogins.Login::number)
        .filter(number -> broker(number).equals(login))
        .findFirst()
        .orElse(0);
  }

  /** A second connection, which keeps trying until the broker knows the login. */
  private final class Trial implements MqttLink.Listener {
    final RenewedLogins.Login login;
    final MqttLink link;
    volatile boolean worked;

    Trial(RenewedLogins.Login login) {
      this.login = login;
      this.link =
          new MqttLink(
              broker(login.number()),
              new Session(
                  Topic.clientId(access.pool(), access.asset()) + ":trial",
                  false,
                  List.of(new Topic(access.pool(), access.asset(), Topic.Kind.MANAGEMENT).name()),
                  null),
              this);
      link.start();
    }

    @Override
    public void onMessage(String topic, byte[] payload) {
      worked = true;
      wake.run();
    }
  }
}
