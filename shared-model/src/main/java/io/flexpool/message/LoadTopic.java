package io.flexpool.message;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The topic on which a meter sends a load: {@code flexpool/v1/{pool}/load}, or {@code
 * flexpool/v1/{pool}/stations/{station}/load}.
 *
 * @param station null for the pool's whole grid
 */
public record LoadTopic(String pool, @Nullable String station) {
  /** They match the loads of every pool. */
  public static final List<String> FILTERS =
      List.of("flexpool/v1/+/load", "flexpool/v1/+/stations/+/load");

  private static final Pattern FORM =
      Pattern.compile(
          "flexpool/v1/([A-Za-z0-9][\\w-]{0,63})/(?:stations/([A-Za-z0-9][\\w-]{0,63})/)?load");

  public static Optional<LoadTopic> parse(String name) {
    Matcher levels = FORM.matcher(name);
    return levels.matches()
        ? Optional.of(new LoadTopic(levels.group(1), levels.group(2)))
        : Optional.empty();
  }

  public String name() {
    return Topic.prefix(pool) + (station == null ? "" : "stations/" + station + "/") + "load";
  }
}
