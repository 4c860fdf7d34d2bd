package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Setpoints;
import io.flexpool.stack.ApiClient;
import io.flexpool.stack.ServiceProcess;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Alerts reach aiosmtpd and a webhook, from two replicas. */
@Tag("slow")
class AlertsIT {
  private static final String PYTHON = "/usr/bin/python3";

  private static final List<String> POSTED = new CopyOnWriteArrayList<>();
  private static volatile int hookStatus = 200;
  private static FaultyServer hook;
  private static Process mailServer;
  private static int starttlsPort;
  private static int tlsPort;
  private static Cluster cluster;

  @TempDir static Path folder;

  @BeforeAll
  static void start() throws Exception {
    Folders.require(
        Files.exists(Path.of(PYTHON))
            && Exit.program(PYTHON, "-c", "import aiosmtpd").exitCode() == 0,
        "python3-aiosmtpd");
    cluster = new Cluster(folder);
    Path trusted = folder.resolve("trusted.p12");
    assertThat(
            Exit.program(
                    Path.of(System.getProperty("java.home"), "bin/keytool"),
                    "-importcert",
                    "-noprompt",
                    "-file",
                    folder.resolve("ca.pem"),
                    "-keystore",
                    trusted,
                    "-storepass",
                    "trusted")
                .exitCode())
        .isZero();
    starttlsPort = Mosquitto.freePort();
    tlsPort = Mosquitto.freePort();
    mailServer =
        new ProcessBuilder(
                PYTHON,
                "src/test/peers/mail_server.py",
                folder.toString(),
                "" + starttlsPort,
                "" + tlsPort)
            .redirectErrorStream(true)
            .redirectOutput(new File("target/mail-server.log"))
            .start();
    hook =
        new FaultyServer(
            exchange -> {
              String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
              int status = hookStatus;
              if (status == 200) {
                POSTED.add(body);
              }
              exchange.sendResponseHeaders(status, -1);
            });
    cluster
        .with(
            "JAVA_TOOL_OPTIONS",
            "-Djavax.net.ssl.trustStorePassword=trusted -Djavax.net.ssl.trustStore=" + trusted)
        .with("FLEXPOOL_ALERTS_EVERY", "1s")
        .with("FLEXPOOL_ALERTS_OUTAGE_AFTER", "3s")
        .start(2);
    eventually(() -> Files.exists(folder.resolve("listening")));
    putMail("duty", mail().put("password", "letter-box"));
    cluster
        .api()
        .put("alert-channels/chat", new JsonBuilder().put("url", hook.url("/hooks/secret-path")))
        .orFail();
  }

  @AfterAll
  static void stop() {
    if (mailServer != null) {
      mailServer.destroy();
    }
    if (cluster != null) {
      cluster.close();
    }
  }

  @Test
  void anIncidentIsToldOnceAndItsEndTooThoughAChannelFailsAtFirst() throws Exception {
    try (TestPool pool = new TestPool(cluster)) {
      hookStatus = 500;
      pool.steer(DAY, "a");
      cluster.api().post(pool.stopPath()).orFail();
      String subject = "Pool " + pool.id + ": Not all gateways have confirmed";
      eventually(
          () ->
              cluster.count("select count(*) from incident where alert = 'STOP_UNCONFIRMED'") == 1);
      assertThat(mails(subject)).as("before its delay").isEmpty();

      cluster.setClock(Stack.NOON.plusSeconds(90));
      eventually(
          () ->
              !mails(subject).isEmpty()
                  && cluster.api().get("alert-channels").body().contains("answered 500"));
      hookStatus = 200;
      eventually(() -> !posted("stop_unconfirmed").isEmpty());

      pool.status("a", pool.awaitSetpoints("a", Setpoints::stopped).revision());
      eventually(() -> cluster.api().get(pool.stopPath()).json().integer("confirmed") == 1);
      // Each replica may have a measurement under way.
      Thread.sleep(2000);
      cluster.setClock(Stack.NOON.plusSeconds(300));
      eventually(() -> mails(subject).size() > 1 && posted("stop_unconfirmed").size() > 1);

      await().during(Duration.ofSeconds(3)).until(() -> mails(subject).size() == 2);
      assertThat(mails(subject).get(0)).contains("duty@example.org", "Call their households");
      assertThat(mails(subject).get(1)).contains("[flexpool] Ended: ");
      assertThat(posted("stop_unconfirmed")).containsExactly("raised", "ended");
    } finally {
      hookStatus = 200;
      cluster.setClock(Stack.NOON);
    }
  }

  /** Without the database the replicas cannot agree, so each tells of it. */
  @Test
  void aDatabaseThatIsDownIsToldWhileItIs() throws Exception {
    // Each replica copies the channels every two seconds.
    Thread.sleep(3000);
    cluster.crashDatabase();
    try {
      eventually(
          () ->
              mails("] The database does not work").size() == 2
                  && posted("database_down").size() == 2);
    } finally {
      cluster.startDatabase();
    }
    eventually(
        () ->
            posted("database_down").contains("ended")
                && !mails("Ended: The database does not work").isEmpty());
    await()
        .during(Duration.ofSeconds(3))
        .until(() -> posted("database_down").equals(List.of("raised", "raised", "ended")));
    for (ServiceProcess replica : cluster.replicas) {
      replica.awaitReady();
    }
  }

  @Test
  void aTrialSaysWhatIsWrongAndNoSecretIsShown() throws Exception {
    assertThat(tryMail(mail().put("password", "wrong")))
        .contains("did not take the mail")
        .doesNotContain("wrong");
    assertThat(tryMail(mail().put("password", "letter-box").put("host", "localhost")))
        .as("another name than the certificate's")
        .contains("did not take the mail");
    assertThat(tryMail(mail().put("password", "letter-box").put("security", "none")))
        .contains("did not take the mail");
    assertThat(
            tryMail(
                mail().put("password", "letter-box").put("security", "tls").put("port", tlsPort)))
        .isEmpty();
    assertThat(tryMail(mail().put("to", "nobody@example.org, second@example.org")))
        .as("with the password kept")
        .contains("refused nobody@example.org");
    assertThat(mails("second@example.org")).hasSize(1);
    cluster.api().send("DELETE", "alert-channels/trial", "");

    assertThat(cluster.api().get("alert-channels").body() + cluster.api().get("audit").body())
        .doesNotContain("letter-box", "secret-path");
    assertThat(
            cluster
                .api()
                .put(
                    "alert-channels/bad",
                    new JsonBuilder()
                        .put("email", mail().put("to", "a@example.org\r\nBcc: b@example.org")))
                .status())
        .isEqualTo(400);
    String viewer =
        cluster
            .api()
            .put("tokens/viewer", new JsonBuilder().put("role", "viewer"))
            .orFail()
            .text("secret");
    assertThat(new ApiClient(cluster.replicas.get(0).url(), viewer).get("alert-channels").status())
        .isEqualTo(403);
  }

  @Test
  void anOperatorSetsUpAChannelAndTriesItInTheDashboard() throws Exception {
    Dashboard.requireAxe();
    try (Dashboard page = new Dashboard()) {
      page.browser.get(cluster.replicas.get(0).url() + "/#///alerts");
      page.logIn(
          "alma",
          cluster
              .api()
              .put("users/alma", new JsonBuilder().put("role", "operator"))
              .orFail()
              .text("secret"));
      Map.of(
              "name",
              "night",
              "to",
              "night@example.org",
              "from",
              "pool@example.org",
              "host",
              "127.0.0.1",
              "port",
              starttlsPort,
              "username",
              "pool",
              "password",
              "letter-box")
          .forEach((name, value) -> page.type("#channels [name=" + name + "]", value));
      page.click("Add and try");
      page.awaitText("A test was sent over night");
      assertThat(mails("night@example.org").get(0)).contains("This is a test", "alma has tried");
      page.check("alerts");
    } finally {
      cluster.api().send("DELETE", "alert-channels/night", "");
    }
  }

  private static JsonBuilder mail() {
    return new JsonBuilder()
        .put("host", "127.0.0.1")
        .put("port", starttlsPort)
        .put("username", "pool")
        .put("from", "pool@example.org")
        .put("to", "duty@example.org");
  }

  private static void putMail(String name, JsonBuilder mail) throws Exception {
    cluster.api().put("alert-channels/" + name, new JsonBuilder().put("email", mail)).orFail();
  }

  /** Returns the failure, or nothing. */
  private static String tryMail(JsonBuilder mail) throws Exception {
    putMail("trial", mail);
    JsonObject result = cluster.api().post("alert-channels/trial/test").orFail();
    return result.flag("delivered") ? "" : result.text("failure");
  }

  private static List<String> mails(String part) throws IOException {
    List<String> mails = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".mail")).sorted().toList()) {
        mails.add(Files.readString(file));
      }
    }
    return mails.stream().filter(mail -> mail.contains(part)).toList();
  }

  /** The statuses that the webhook was sent for an alert. */
  private static List<String> posted(String alert) {
    return POSTED.stream()
        .map(JsonSource::parseOwn)
        .filter(each -> each.text("alert").equals(alert))
        .map(each -> each.text("status"))
        .toList();
  }
}
