package io.flexpool.service.alerts;

import io.flexpool.input.Text;
import io.flexpool.protocols.http.Endpoint;
import io.vertx.core.Vertx;
import io.vertx.ext.mail.LoginOption;
import io.vertx.ext.mail.MailClient;
import io.vertx.ext.mail.MailConfig;
import io.vertx.ext.mail.MailMessage;
import io.vertx.ext.mail.StartTLSOptions;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Sends one notice over one channel. No failure quotes a secret. */
@Singleton
class NoticeSender {
  private static final int MAX_ANSWER_BYTES = 1 << 16;
  private static final int PATIENCE_SECONDS = 20;

  private final HttpClient http = Endpoint.newClient();
  private final Vertx vertx;

  NoticeSender(Vertx vertx) {
    this.vertx = vertx;
  }

  /** Returns the addresses that the mail server has refused, while it took others. */
  List<String> send(ChannelSettings channel, Notice notice) throws IOException {
    ChannelSettings.EmailSettings email = channel.email();
    if (email != null) {
      List<String> taken = mail(email, notice);
      return email.recipients().stream().filter(address -> !taken.contains(address)).toList();
    }
    post(URI.create(Objects.requireNonNull(channel.url())), notice);
    return List.of();
  }

  private void post(URI url, Notice notice) throws IOException {
    int status =
        Endpoint.exchange(
                http,
                HttpRequest.newBuilder(url)
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString(notice.toJson()))
                    .build(),
                MAX_ANSWER_BYTES,
                url.getHost())
            .statusCode();
    if (status / 100 != 2) {
      throw new IOException(url.getHost() + " answered " + status);
    }
  }

  private List<String> mail(ChannelSettings.EmailSettings email, Notice notice) throws IOException {
    MailClient client = MailClient.create(vertx, config(email));
    try {
      return client
          .sendMail(
              new MailMessage()
                  .setFrom(email.from())
                  .setTo(email.recipients())
                  .setSubject(notice.subject())
                  .setText(notice.body())
                  .addHeader("Auto-Submitted", "auto-generated"))
          .toCompletionStage()
          .toCompletableFuture()
          .get(PATIENCE_SECONDS, TimeUnit.SECONDS)
          .getRecipients();
    } catch (ExecutionException e) {
      String reason = String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage());
      throw new IOException(
          email.host()
              + " did not take the mail: "
              + Text.printable(reason.substring(0, Math.min(reason.length(), 200))),
          e);
    } catch (TimeoutException e) {
      throw new IOException(
          email.host()
              + " did not answer in "
              + PATIENCE_SECONDS
              + " seconds; check the port and the encryption",
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      client.close();
    }
  }

  private static MailConfig config(ChannelSettings.EmailSettings email) {
    ChannelSettings.MailSecurity security = email.securityOrUsual();
    int usualPort =
        switch (security) {
          case STARTTLS -> 587;
          case TLS -> 465;
          case NONE -> 25;
        };
    // The client checks the certificate's name unless it is given an algorithm for that, even
    // HTTPS.
    MailConfig config =
        new MailConfig()
            .setHostname(email.host())
            .setPort(Objects.requireNonNullElse(email.port(), usualPort))
            .setSsl(security == ChannelSettings.MailSecurity.TLS)
            .setStarttls(
                security == ChannelSettings.MailSecurity.STARTTLS
                    ? StartTLSOptions.REQUIRED
                    : StartTLSOptions.DISABLED)
            .setIdleTimeout(PATIENCE_SECONDS + 5)
            .setKeepAlive(false)
            // One address that is wrong must not keep the alert from the others.
            .setAllowRcptErrors(true);
    return email.username() == null
        ? config.setLogin(LoginOption.DISABLED)
        : config
            .setLogin(LoginOption.REQUIRED)
            .setUsername(email.username())
            .setPassword(Objects.requireNonNullElse(email.password(), ""));
  }
}
