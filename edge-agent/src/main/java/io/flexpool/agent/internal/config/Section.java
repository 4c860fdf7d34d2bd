package io.flexpool.agent.internal.config;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.input.TextFiles;
import io.flexpool.json.JsonBuilder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A table of a TOML file. Every refusal names the file, the line and the key. */
public final class Section {
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_DEPTH = 32;

  private final Path file;
  private final String prefix;
  private final TomlTable table;

  private Section(Path file, String prefix, TomlTable table) {
    this.file = file;
    this.prefix = prefix;
    this.table = table;
  }

  public static Section read(Path file) {
    return parse(file, TextFiles.readAll(file, MAX_BYTES));
  }

  /** What can be made of a file with mistakes in its syntax. */
  public static Section readDespiteErrors(Path file) {
    return new Section(file, "", toml(file, TextFiles.readAll(file, MAX_BYTES)));
  }

  private static TomlParseResult toml(Path file, String text) {
    // The parser recurses, and no config needs depth.
    int depth = 0;
    for (int i = 0; i < text.length(); i++) {
      depth =
          Math.max(
              0,
              depth
                  + ("[{".indexOf(text.charAt(i)) >= 0
                      ? 1
                      : "]}".indexOf(text.charAt(i)) >= 0 ? -1 : 0));
      if (depth > MAX_DEPTH) {
        throw new BadInputException(Fault.TOO_LARGE, file + ": brackets nest too deeply");
      }
    }
    return Toml.parse(text + "\n");
  }

  public static Section parse(Path file, String text) {
    TomlParseResult result = toml(file, text);
    if (result.hasErrors()) {
      var error = result.errors().get(0);
      String hint =
          String.valueOf(error.getMessage()).startsWith("Unexpected")
              ? " (text needs straight quotes, numbers a decimal point)"
              : "";
      throw new BadInputException(
          Fault.MALFORMED,
          file
              + ": line "
              + error.position().line()
              + ": "
              + Text.printable(String.valueOf(error.getMessage()))
              + hint);
    }
    return new Section(file, "", result);
  }

  /** Refuses any other key, and says what it may have meant. */
  public Section allowing(Collection<String> known) {
    for (String key : keys()) {
      if (!known.contains(key)) {
        throw refusal(
            key,
            Spelling.meant(key, known)
                .map(meant -> "is unknown; did you mean " + prefix + meant + "?")
                .orElse("is unknown; the keys here are " + String.join(", ", known)));
      }
    }
    return this;
  }

  public Section allowing(String... known) {
    return allowing(List.of(known));
  }

  /** In the order of the file. */
  public List<String> keys() {
    return table.keySet().stream().sorted(Comparator.comparingInt(this::line)).toList();
  }

  public boolean has(String key) {
    return table.get(List.of(key)) != null;
  }

  /** An absent section is an empty one. */
  public Section section(String key) {
    return new Section(
        file,
        prefix + key + ".",
        has(key) ? get(key, TomlTable.class, "a [section]") : Toml.parse(""));
  }

  public String text(String key) {
    return get(key, String.class, "text in quotes");
  }

  public @Nullable String textOrNull(String key) {
    return has(key) ? text(key) : null;
  }

  /** A path counts from the folder of the file that names it. */
  public @Nullable Path pathOrNull(String key) {
    return has(key) ? as(key, text -> file.toAbsolutePath().resolveSibling(text)) : null;
  }

  public boolean flag(String key, boolean fallback) {
    return has(key) ? get(key, Boolean.class, "true or false") : fallback;
  }

  public double number(String key, double min, double max) {
    double value = get(key, Number.class, "a number without quotes").doubleValue();
    if (!(value >= min && value <= max)) {
      throw refusal(
          key,
          "must be from "
              + Text.number(min)
              + " to "
              + Text.number(max)
              + ", not "
              + Text.number(value));
    }
    return value;
  }

  public double number(String key, double min, double max, double fallback) {
    return has(key) ? number(key, min, max) : fallback;
  }

  public int whole(String key, int min, int max) {
    double value = number(key, min, max);
    if (value != Math.rint(value)) {
      throw refusal(key, "must be a whole number");
    }
    return (int) value;
  }

  public int whole(String key, int min, int max, int fallback) {
    return has(key) ? whole(key, min, max) : fallback;
  }

  /** A list of numbers, or a single one. */
  public List<Double> numbers(String key) {
    if (!holdsNumbers(key)) {
      throw refusal(key, "must be numbers such as [1, 3]");
    }
    return items(key).stream().map(item -> ((Number) item).doubleValue()).toList();
  }

  /** A list of numbers and words, or a single one, in lower case. */
  public List<String> words(String key) {
    return items(key).stream()
        .map(
            item ->
                item instanceof Number number
                    ? Text.number(number.doubleValue())
                    : item.toString().toLowerCase(Locale.ROOT))
        .toList();
  }

  /** Whether all that {@link #words} gives are numbers. */
  public boolean holdsNumbers(String key) {
    return items(key).stream().allMatch(Number.class::isInstance);
  }

  public String oneOf(String key, List<String> words) {
    String text = text(key);
    if (!words.contains(text)) {
      throw refusal(
          key,
          "cannot be "
              + Text.quote(text)
              + Spelling.meant(text, words)
                  .map(meant -> "; did you mean \"" + meant + "\"? It")
                  .orElse("; it")
              + " is one of "
              + String.join(", ", words));
    }
    return text;
  }

  public <E extends Enum<E>> E choice(String key, E[] choices) {
    List<String> words = Arrays.stream(choices).map(JsonBuilder::label).toList();
    return choices[words.indexOf(oneOf(key, words))];
  }

  /** Parses a text, and locates what the parser refuses. */
  public <T> T as(String key, Function<String, T> parser) {
    String text = text(key);
    return checked(key, () -> parser.apply(text));
  }

  public <T> T checked(String key, Supplier<T> builder) {
    try {
      return builder.get();
    } catch (IllegalArgumentException e) {
      throw refusal(key, "is not usable: " + Text.printable(String.valueOf(e.getMessage())));
    }
  }

  public BadInputException refusal(String key, String reason) {
    String line = has(key) ? ": line " + line(key) : "";
    return new BadInputException(
        Fault.INVALID_VALUE, file + line + ": " + Text.printable(prefix + key) + " " + reason);
  }

  private <T> T get(String key, Class<T> type, String form) {
    Object value = table.get(List.of(key));
    if (!type.isInstance(value)) {
      throw refusal(key, value == null ? "is missing; it takes " + form : "must be " + form);
    }
    return type.cast(value);
  }

  private List<?> items(String key) {
    Object value = table.get(List.of(key));
    return value == null
        ? List.of()
        : value instanceof TomlArray array ? array.toList() : List.of(value);
  }

  private int line(String key) {
    TomlPosition position = table.inputPositionOf(List.of(key));
    return position == null ? 0 : position.line();
  }
}
