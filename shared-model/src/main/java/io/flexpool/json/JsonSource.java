package io.flexpool.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads JSON text. Large documents can be walked with the parser and read one object at a time. */
public final class JsonSource {
  private static final int MAX_DEPTH = 32;

  // NaN is let through so that its refusal can name the field.
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  private JsonSource() {}

  /** Walks a document. */
  @FunctionalInterface
  public interface Walk<T> {
    T over(JsonParser parser) throws IOException;
  }

  /** Parses exactly one object of at most {@code maxBytes} of UTF-8. */
  public static JsonObject parse(byte[] bytes, int maxBytes) {
    if (bytes.length > maxBytes) {
      throw new BadInputException(
          Fault.TOO_LARGE, "larger than the limit of " + maxBytes + " bytes");
    }
    try {
      return walk(
          new InputStreamReader(new ByteArrayInputStream(bytes), UTF_8.newDecoder()),
          parser -> {
            parser.nextToken();
            JsonObject object = readObject(parser);
            if (parser.nextToken() != null) {
              throw new BadInputException(Fault.MALFORMED, "more text follows the JSON object");
            }
            return object;
          });
    } catch (IOException e) {
      throw new BadInputException(Fault.MALFORMED, "not UTF-8 text");
    }
  }

  /** Parses what we wrote ourselves, whatever its size. */
  public static JsonObject parseOwn(String text) {
    return parse(text.getBytes(UTF_8), Integer.MAX_VALUE);
  }

  public static <T> T walk(Reader text, Walk<T> walk) throws IOException {
    try (JsonParser parser = FACTORY.createParser(text)) {
      return walk.over(parser);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      // What follows the first clause speaks of the parser's settings, not of the input.
      String reason =
          String.valueOf(e.getOriginalMessage()).replaceFirst("(?s)(: | \\(for |, from ).*", "");
      throw new BadInputException(
          Fault.MALFORMED, "not valid JSON" + place + ": " + Text.printable(reason));
    }
  }

  /** Reads the object at whose first token the parser stands. */
  public static JsonObject readObject(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw new BadInputException(
          Fault.MALFORMED,
          "expected a JSON object at line " + parser.currentLocation().getLineNr());
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      readField(parser, fields);
    }
    return new JsonObject(fields);
  }

  /**
   * Reads the value at which the parser stands, which is not null, as the one field of an object.
   */
  public static JsonObject readAs(String name, JsonParser parser) throws IOException {
    return new JsonObject(Map.of(name, Objects.requireNonNull(readValue(parser))));
  }

  /** Reads the field at whose name the parser stands. A null counts as absent. */
  public static void readField(JsonParser parser, Map<String, Object> fields) throws IOException {
    String name = parser.currentName();
    parser.nextToken();
    Object value = readValue(parser);
    if (value != null) {
      fields.put(name, value);
    }
  }

  private static @Nullable Object readValue(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> readObject(parser);
      case START_ARRAY -> readArray(parser);
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> readNumber(parser);
      case VALUE_STRING -> parser.getText();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }

  private static List<@Nullable Object> readArray(JsonParser parser) throws IOException {
    Numbers numbers = new Numbers();
    while (parser.nextToken().isNumeric()) {
      numbers.append(readNumber(parser));
    }
    if (parser.currentToken() == JsonToken.END_ARRAY) {
      return numbers;
    }
    List<@Nullable Object> items = new ArrayList<>(numbers);
    do {
      items.add(readValue(parser));
    } while (parser.nextToken() != JsonToken.END_ARRAY);
    return items;
  }

  /** A decimal is read from the parser's buffer, which spares a string for each. */
  private static double readNumber(JsonParser parser) throws IOException {
    return parser.currentToken() == JsonToken.VALUE_NUMBER_INT || parser.isNaN()
        ? parser.getDoubleValue()
        : NumberInput.parseDouble(
            parser.getTextCharacters(), parser.getTextOffset(), parser.getTextLength(), true);
  }
}
