package io.flexpool.planner.io;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.input.TextFiles;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Streams the assets of a file: our offers (one after another, or in an array) or the format of the
 * paper's authors, {@code {"data": {name: {baseline, min_traj, max_traj, steps}}}}.
 */
public final class EnvelopeFile {
  private static final long MAX_BYTES = 16L << 30;
  private static final int STEPS_PER_SLOT = 3;

  /** Takes the assets. What it refuses counts as a bad entry. */
  public interface Sink {
    void offer(Offer offer);

    /** An asset without a date, whose slots line up with the series. */
    void undated(Flexibility asset);

    /** Hears of a bad entry, and may throw to end the reading. */
    void refused(BadInputException refusal);
  }

  private final Sink sink;
  private int entries;

  private EnvelopeFile(Sink sink) {
    this.sink = sink;
  }

  /** Returns the number of entries, good or bad. */
  public static int read(Path file, Sink sink) {
    return TextFiles.read(
        file, MAX_BYTES, text -> JsonSource.walk(text, new EnvelopeFile(sink)::readAll));
  }

  private int readAll(JsonParser parser) throws IOException {
    while (parser.nextToken() != null) {
      if (parser.currentToken() == JsonToken.START_ARRAY) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          readObject(parser);
        }
      } else {
        readObject(parser);
      }
    }
    if (entries == 0) {
      throw new BadInputException(Fault.MISSING_DATA, "holds no envelopes");
    }
    return entries;
  }

  private void readObject(JsonParser parser) throws IOException {
    int line = parser.currentLocation().getLineNr();
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw new BadInputException(Fault.MALFORMED, "expected a JSON object at line " + line);
    }
    Map<String, Object> fields = new HashMap<>();
    boolean authors = false;
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      if (parser.currentName().equals("data") && !fields.containsKey("version")) {
        authors = true;
        readAuthors(parser);
      } else {
        JsonSource.readField(parser, fields);
      }
    }
    if (!authors) {
      take(
          "offer " + (entries + 1) + " at line " + line,
          () -> sink.offer(Messages.OFFER.read(new JsonObject(fields))));
    }
  }

  private void readAuthors(JsonParser parser) throws IOException {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      throw new BadInputException(Fault.MALFORMED, "data must be an object of envelopes by name");
    }
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      parser.nextToken();
      JsonObject entry = JsonSource.readObject(parser);
      take("asset " + Text.quote(name), () -> sink.undated(fromAuthors(name, entry)));
    }
  }

  private void take(String place, Runnable entry) {
    entries++;
    try {
      entry.run();
    } catch (BadInputException e) {
      sink.refused(e.in(place));
    }
  }

  private static Flexibility fromAuthors(String name, JsonObject entry) {
    int steps = entry.integer("steps");
    Checks.within("steps", steps, STEPS_PER_SLOT, STEPS_PER_SLOT * Envelope.MAX_DURATION_SLOTS);
    Checks.require(
        steps % STEPS_PER_SLOT == 0, "steps counts 5 minutes, so it must be a multiple of 3");
    double max = Envelope.MAX_ASSET_KW;
    SlotValues baseline = entry.values("baseline").requireWithin("baseline", -max, max);
    SlotValues down = entry.values("min_traj").requireSize("min_traj", baseline.size());
    SlotValues up = entry.values("max_traj").requireSize("max_traj", baseline.size());
    Envelope envelope =
        new Envelope(
            steps / STEPS_PER_SLOT,
            down.requireWithin("min_traj", -max, 0),
            up.requireWithin("max_traj", 0, max));
    return new Flexibility(name, baseline, List.of(envelope));
  }
}
