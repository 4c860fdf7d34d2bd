package io.flexpool.service.body;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import java.lang.reflect.RecordComponent;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks of single fields and parameters. */
public final class Fields {
  private Fields() {}

  /** For a field that only some cases need. */
  public static <T> T needed(String name, @Nullable T value) {
    if (value == null) {
      throw new BadInputException(Fault.MALFORMED, name + " is missing");
    }
    return value;
  }

  /** One of an enum's constants, by its lower-case name. */
  public static <E> E choice(String name, String text, E[] choices) {
    List<String> labels =
        Arrays.stream(choices).map(each -> JsonBuilder.label((Enum<?>) each)).toList();
    Checks.require(
        labels.contains(text), name + " must be one of " + labels + ", not " + Text.quote(text));
    return choices[labels.indexOf(text)];
  }

  /** A parameter that says yes or no. Without a value, it says no. */
  public static boolean flag(String name, @Nullable String text) {
    String word = Objects.requireNonNullElse(text, "").strip().toLowerCase(Locale.ROOT);
    boolean yes = List.of("true", "1", "yes", "on").contains(word);
    Checks.require(
        yes || List.of("", "false", "0", "no", "off").contains(word),
        name + " must be true or false, not " + Text.quote(word));
    return yes;
  }

  /**
   * One that the service is to call. Beyond this machine it must be encrypted, unless that is
   * waived.
   */
  public static URI url(String name, String text, @Nullable Boolean allowUnencrypted) {
    URI url;
    try {
      url = new URI(text);
    } catch (URISyntaxException e) {
      throw new BadInputException(Fault.INVALID_VALUE, name + " is no URL");
    }
    Checks.require(
        text.length() <= 500
            && text.matches("https?://.*")
            && url.getHost() != null
            && url.getPort() < 65_536
            && url.getUserInfo() == null,
        name + " must be like https://host/path, with no login");
    Checks.require(
        url.getScheme().equals("https")
            || isLoopback(url.getHost())
            || Boolean.TRUE.equals(allowUnencrypted),
        name + " is not encrypted; use https, or set allow_unencrypted inside a VPN");
    return url;
  }

  public static boolean isLoopback(String host) {
    return host.matches("localhost|127(\\.\\d+){3}|\\[::1]");
  }

  static String name(RecordComponent component) {
    return component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
  }

  static boolean isOptional(RecordComponent component) {
    return component.getAnnotatedType().isAnnotationPresent(Nullable.class);
  }
}
