package io.flexpool.service.body;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import java.lang.reflect.RecordComponent;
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

  static String name(RecordComponent component) {
    return component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
  }

  static boolean isOptional(RecordComponent component) {
    return component.getAnnotatedType().isAnnotationPresent(Nullable.class);
  }
}
