package io.flexpool.agent.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.json.JsonPath;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The last value that a device sent by itself, for as long as it is current. */
public final class PushedSignal implements Signal {
  private static final Set<String> ON = Set.of("on", "true");
  private static final Set<String> OFF = Set.of("off", "false");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?\\d{1,20}(\\.\\d{1,30})?([eE][-+]?\\d{1,2})?");

  /** No usable value has arrived so far. Waiting may help. */
  public static final class NothingYet extends IOException {
    private static final long serialVersionUID = 1L;

    public NothingYet(String reason) {
      super(reason);
    }
  }

  private record Arrival(String text, Instant at) {}

  private final JsonPath path;
  private final Duration maxAge;
  private final Clock clock;
  private @Nullable Arrival last;
  private String absence;

  /** A {@code maxAge} of zero keeps a value for ever. */
  public PushedSignal(String source, JsonPath path, Duration maxAge, Clock clock) {
    this.path = path;
    this.maxAge = maxAge;
    this.clock = clock;
    this.absence = "nothing has come from " + source;
  }

  /** A payload without the path is about something else, as devices send partial updates. */
  public synchronized void take(byte[] payload) {
    try {
      Optional<String> found = path.find(payload);
      found.ifPresent(text -> last = new Arrival(text, clock.instant()));
      if (found.isEmpty()) {
        absence = "json_path is not in " + Text.quote(new String(payload, UTF_8));
      }
    } catch (BadInputException e) {
      absence = "the payload is " + e.getMessage();
    }
  }

  /** A broker's stored copy may be months old, which matters unless values never expire. */
  public synchronized void takeOfUnknownAge(byte[] payload) {
    if (maxAge.isZero()) {
      take(payload);
    } else {
      absence =
          "only a retained value of unknown age has come, "
              + Text.quote(new String(payload, UTF_8));
    }
  }

  /** Whether the last value is older than this. */
  public synchronized boolean isOlderThan(Duration limit) {
    return last != null && age(last).compareTo(limit) > 0;
  }

  /** Whether a value is there that has used less than half of its time. */
  public synchronized boolean isFresh() {
    return last != null && (maxAge.isZero() || age(last).compareTo(maxAge.dividedBy(2)) < 0);
  }

  /** The current value as it came. */
  public synchronized String text() throws IOException {
    if (last == null) {
      throw new NothingYet(absence);
    }
    if (!maxAge.isZero() && age(last).compareTo(maxAge) > 0) {
      throw new IOException("the last value is older than " + maxAge.toMinutes() + " minutes");
    }
    return last.text;
  }

  @Override
  public double read() throws IOException {
    String text = text();
    String word = text.toLowerCase(Locale.ROOT);
    if (ON.contains(word) || OFF.contains(word)) {
      return ON.contains(word) ? 1 : 0;
    }
    if (!NUMBER.matcher(word).matches()) {
      throw new IOException(
          "the device says " + Text.quote(text) + (word.startsWith("{") ? "; set json_path" : ""));
    }
    return Double.parseDouble(word);
  }

  private Duration age(Arrival arrival) {
    return Duration.between(arrival.at, clock.instant()).abs();
  }
}
