package io.flexpool.service.alerts;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.Fields;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A way to reach a person: either a webhook's {@code url}, or {@code email}. The URL and the
 * password are secrets, and are never shown.
 */
@RegisterForReflection
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ChannelSettings(
    @Nullable String url, @Nullable Boolean allowUnencrypted, @Nullable EmailSettings email)
    implements Body {
  private static final int MAX_RECIPIENTS = 20;

  /** How the connection to a mail server is encrypted. */
  public enum MailSecurity {
    STARTTLS,
    TLS,
    NONE
  }

  /**
   * A mail server, and whom to write to.
   *
   * @param port 587, 465 or 25 unless given, as its security has it
   * @param password left out, it stays as it is while the host and the username do
   * @param to addresses with commas between
   */
  @RegisterForReflection
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record EmailSettings(
      String host,
      @Nullable Integer port,
      @Nullable MailSecurity security,
      @Nullable String username,
      @Nullable String password,
      String from,
      String to) {
    public EmailSettings {
      Checks.require(
          host.matches("[A-Za-z0-9][A-Za-z0-9.-]{0,252}"),
          "host must be a name such as mail.example.org");
      Checks.within("port", Objects.requireNonNullElse(port, 25), 1, 65_535);
      Checks.require(username != null || password == null, "a password needs a username");
      requireAddress("from", from);
      Checks.length("to", addresses(to).size(), 1, MAX_RECIPIENTS);
      addresses(to).forEach(address -> requireAddress("to", address));
    }

    MailSecurity securityOrUsual() {
      return Objects.requireNonNullElse(security, MailSecurity.STARTTLS);
    }

    List<String> recipients() {
      return addresses(to);
    }

    EmailSettings withPassword(@Nullable String other) {
      return new EmailSettings(host, port, security, username, other, from, to);
    }

    @Override
    public String toString() {
      return "mail through " + host;
    }

    private static List<String> addresses(String text) {
      return Pattern.compile("[,;]")
          .splitAsStream(text)
          .map(String::strip)
          .filter(each -> !each.isEmpty())
          .toList();
    }

    private static void requireAddress(String field, String address) {
      Checks.require(
          address.matches("[A-Za-z0-9._%+'=-]{1,64}@[A-Za-z0-9][A-Za-z0-9.-]{0,252}"),
          field + " must be an address such as duty@example.org, not " + Text.quote(address));
    }
  }

  public ChannelSettings {
    Checks.require((url == null) != (email == null), "a channel has either a url or email");
    if (url != null) {
      URI parsed = Fields.url("url", url, allowUnencrypted);
      Checks.require(parsed.getFragment() == null, "url must have no fragment");
    }
    if (email != null && email.username != null && email.securityOrUsual() == MailSecurity.NONE) {
      Checks.require(
          Fields.isLoopback(email.host) || Boolean.TRUE.equals(allowUnencrypted),
          "the password would not be encrypted; choose starttls or tls, or set allow_unencrypted"
              + " inside a VPN");
    }
  }

  /** Of a webhook, only the server is left. */
  public ChannelSettings withoutSecrets() {
    return new ChannelSettings(
        url == null ? null : URI.create(url).resolve("/").toString(),
        allowUnencrypted,
        email == null ? null : email.withPassword(null));
  }

  /** With the password of the settings that these replace, if it is still for the same login. */
  ChannelSettings after(ChannelSettings old) {
    EmailSettings before = old.email;
    return email != null
            && before != null
            && email.password == null
            && email.host.equals(before.host)
            && Objects.equals(email.username, before.username)
        ? new ChannelSettings(null, allowUnencrypted, email.withPassword(before.password))
        : this;
  }

  @Override
  public String toString() {
    return email == null ? "a webhook" : email.toString();
  }
}
