package io.flexpool.message;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A topic of one asset: {@code flexpool/v1/{pool}/{asset}/{kind}}. */
public record Topic(String pool, String asset, Kind kind) {
  private static final String ROOT = "flexpool/v1/";
  private static final Pattern FORM =
      Pattern.compile(
          ROOT
              + "([^/]*)/([^/]*)/(offer|setpoints|report|status|receipt|feedback|management|diagnosis)");

  /** The last level of the topic. */
  public enum Kind {
    OFFER,
    SETPOINTS,
    REPORT,
    STATUS,
    RECEIPT,
    FEEDBACK,
    MANAGEMENT,
    DIAGNOSIS;

    public String level() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The filter that matches this kind for every asset of every pool. */
    public String filter() {
      return ROOT + "+/+/" + level();
    }
  }

  public Topic {
    Checks.id("pool", pool);
    Checks.id("asset", asset);
  }

  public static Topic parse(String name) {
    Matcher levels = FORM.matcher(name);
    Checks.require(levels.matches(), Text.quote(name) + " is no topic of an asset");
    return new Topic(
        levels.group(1), levels.group(2), Kind.valueOf(levels.group(3).toUpperCase(Locale.ROOT)));
  }

  /** The name of the topic on which a whole pool hears the weather. */
  public static String forecast(String pool) {
    return prefix(pool) + "forecast";
  }

  /** The name of the topic on which a whole pool hears {@link Feedback}. */
  public static String feedback(String pool) {
    return prefix(pool) + "feedback";
  }

  /** What all of a pool's topics start with. */
  public static String prefix(String pool) {
    return ROOT + Checks.id("pool", pool) + "/";
  }

  /** The MQTT client id of an asset's gateway. */
  public static String clientId(String pool, String asset) {
    return "flexpool:" + pool + ":" + asset;
  }

  public String name() {
    return ROOT + pool + "/" + asset + "/" + kind.level();
  }

  /** Identity comes from the topic, which a broker can police. A payload may only repeat it. */
  public void requireAsset(String claimed) {
    if (!asset.equals(claimed)) {
      throw new BadInputException(
          Fault.WRONG_ASSET,
          "asset is " + Text.quote(claimed) + ", but the topic is that of " + Text.quote(asset));
    }
  }
}
