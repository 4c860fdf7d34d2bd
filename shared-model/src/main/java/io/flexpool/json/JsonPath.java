package io.flexpool.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonToken;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A way to one value in a device's payload, such as {@code $.emeters[0].power}. */
public record JsonPath(List<String> steps) {
  private static final Pattern STEP =
      Pattern.compile("\\G(?:(?:^|\\.)([^.\\[\\]]+)|\\[(\\d{1,6})]|\\['([^']*)'])");

  public JsonPath {
    steps = List.copyOf(steps);
  }

  /** An empty path stands for a payload that is the value itself. */
  public static JsonPath parse(String text) {
    String path = text.replaceFirst("^\\$", "");
    List<String> steps = new ArrayList<>();
    Matcher step = STEP.matcher(path);
    int end = 0;
    while (step.find()) {
      steps.add(
          step.group(1) != null
              ? step.group(1)
              : step.group(2) != null ? step.group(2) : step.group(3));
      end = step.end();
    }
    Checks.require(
        end == path.length(), "must be a path such as $.emeters[0].power, not " + Text.quote(text));
    return new JsonPath(steps);
  }

  /** The value as text: "null" for a null, and empty if the payload does not have the path. */
  public Optional<String> find(byte[] payload) {
    if (steps.isEmpty()) {
      return Optional.of(new String(payload, UTF_8).strip().replaceFirst("^\"(.*)\"$", "$1"));
    }
    try {
      return JsonSource.walk(
          new InputStreamReader(new ByteArrayInputStream(payload), UTF_8), this::find);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Optional<String> find(JsonParser parser) throws IOException {
    JsonPointer wanted = JsonPointer.empty();
    for (String step : steps) {
      wanted = wanted.appendProperty(step);
    }
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      if (token.isScalarValue()
          && parser.getParsingContext().pathAsPointer().toString().equals(wanted.toString())) {
        return Optional.of(parser.getText());
      }
    }
    return Optional.empty();
  }
}
