package io.flexpool.agent.coap;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Agent;
import io.flexpool.agent.FixedHeatPump;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.device.Payload;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.agent.gateway.Memory;
import io.flexpool.json.JsonPath;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.mqtt.Broker;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both directions against libcoap. */
class CoapTest {
  private static final Psk PSK = new Psk("home", "a-long-secret");

  private final String client = Folders.program("coap-client-openssl");
  private final SteppedClock clock = new SteppedClock(DAY.start());

  @ParameterizedTest
  @ValueSource(strings = {"coap", "coaps"})
  void observesASensorWritesToAnActuatorAndFindsARestartedDeviceAgain(String scheme)
      throws Exception {
    int port = freePortPair();
    boolean secure = scheme.equals("coaps");
    String plain = "coap://127.0.0.1:" + port + "/example_data";
    URI url = URI.create(scheme + "://127.0.0.1:" + (secure ? port + 1 : port) + "/example_data");
    Process server = startServer(port, plain, "20.5");
    try (CoapDevices devices = new CoapDevices()) {
      Signal signal =
          devices.observe(
              url,
              secure ? PSK : null,
              new PushedSignal("test", JsonPath.parse(""), Duration.ofMinutes(30), clock));
      assertThat(signal.read()).isEqualTo(20.5);

      // The clock stands still, so only a notification can bring the new value.
      Exit.program(client, "-m", "put", "-e", "21.5", plain);
      await().until(() -> signal.read() == 21.5);

      devices.channel(url, secure ? PSK : null, new Payload("{value}", null, 0.001)).write(1.2);
      assertThat(Exit.program(client, plain).out().strip()).isEqualTo("1200");

      server.destroyForcibly().waitFor();
      server = startServer(port, plain, "19.5");
      // Past the Max-Age of the last notification, and long before the value is too old.
      clock.set(clock.instant().plus(Duration.ofSeconds(75)));
      await().atMost(Duration.ofMinutes(1)).ignoreExceptions().until(() -> signal.read() == 19.5);
    } finally {
      server.destroyForcibly();
    }
  }

  @Test
  void servesStatusEnvelopeAndOptOutToWhoeverHasTheKey() throws Exception {
    int port = freePortPair();
    Agent agent = StoreBuilding.agent(DAY, clock);
    Offer offer = StoreBuilding.offer(agent, DAY).orElseThrow();
    // Never started, so it connects nowhere.
    Gateway gateway =
        new Gateway(
            agent,
            new FixedHeatPump(),
            Memory.NONE,
            Broker.anonymous(URI.create("tcp://127.0.0.1:" + port)),
            "p");
    gateway.cycle();
    String url = "coaps://127.0.0.1:" + port;
    try (AgentResources unused =
        new AgentResources(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), port), PSK, gateway, clock)) {
      assertThat(ask(url + "/status").json().number("indoor_c")).isEqualTo(21);
      assertThat(Messages.OFFER.read(ask(url + "/envelope").json())).isEqualTo(offer);

      assertThat(
              Exit.program(
                      client,
                      "-B",
                      2,
                      "-u",
                      PSK.identity(),
                      "-k",
                      "a-wrong-secret",
                      "-m",
                      "put",
                      "-e",
                      "{\"hours\":2}",
                      url + "/opt-out")
                  .out())
          .doesNotContain("opted_out");
      assertThat(ask("-m", "put", "-e", "yes", url + "/opt-out").err()).contains("4.00", "hours");
      assertThat(agent.status().optedOut()).isFalse();

      ask("-m", "put", "-e", "{\"hours\":2}", url + "/opt-out");
      assertThat(ask(url + "/opt-out").json().instant("until")).isEqualTo(DAY.slotStart(8));
      ask("-m", "put", "-e", "{\"hours\":0}", url + "/opt-out");
      assertThat(agent.status().optedOut()).isFalse();
    }
  }

  private Exit ask(String... arguments) throws Exception {
    return Exit.program(
        Stream.concat(
                Stream.of(client, "-B", "20", "-u", PSK.identity(), "-k", PSK.secret()),
                Stream.of(arguments))
            .toArray());
  }

  private Process startServer(int port, String url, String value) throws IOException {
    Process server =
        new ProcessBuilder(
                Folders.program("coap-server-openssl"),
                "-A",
                "127.0.0.1",
                "-p",
                "" + port,
                "-k",
                PSK.secret())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    await()
        .atMost(Duration.ofSeconds(30))
        .until(
            () ->
                Exit.program(client, "-B", 1, "-m", "put", "-e", value, url).exitCode() == 0
                    && Exit.program(client, "-B", 1, url).out().startsWith(value));
    return server;
  }

  /** libcoap takes the next port for DTLS. */
  private static int freePortPair() throws IOException {
    while (true) {
      int port = Mosquitto.freePort();
      try (var first = new DatagramSocket(port, InetAddress.getLoopbackAddress());
          var second = new DatagramSocket(port + 1, InetAddress.getLoopbackAddress())) {
        return Math.min(first.getLocalPort(), second.getLocalPort());
      } catch (BindException taken) {
        // Try another pair.
      }
    }
  }
}
