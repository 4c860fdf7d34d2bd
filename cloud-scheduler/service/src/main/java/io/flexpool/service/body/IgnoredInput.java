package io.flexpool.service.body;

import com.fasterxml.jackson.databind.JsonNode;
import io.flexpool.input.Text;
import jakarta.enterprise.context.RequestScoped;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The fields and parameters of the call at hand that had no effect. They are accepted, and the
 * answer names them.
 */
@RequestScoped
public class IgnoredInput {
  /** The field of an answer that lists them. */
  static final String FIELD = "ignored";

  private static final int MAX_NAMES = 50;
  private static final int MAX_CHARS = 100;

  private final Map<String, Optional<JsonNode>> values = new LinkedHashMap<>();

  public void add(String name) {
    values.put(name, Optional.empty());
  }

  void add(String name, JsonNode value) {
    values.put(name, Optional.of(value));
  }

  /** Adds the fields that a record has, but that its kind does not use. */
  public void addUnused(String prefix, Record body, Set<String> used) {
    JsonBinding.tree(body).properties().stream()
        .map(Map.Entry::getKey)
        .filter(name -> !used.contains(name))
        .forEach(name -> add(prefix + name));
  }

  boolean isEmpty() {
    return values.isEmpty();
  }

  /**
   * Whoever sends back what they have read sets nothing by the fields that the answer has just the
   * same.
   */
  List<String> beside(JsonNode answer) {
    return values.entrySet().stream()
        .filter(
            each ->
                !each.getKey().equals(FIELD)
                    && each.getValue()
                        .filter(
                            sent -> sent.toString().equals(answer.path(each.getKey()).toString()))
                        .isEmpty())
        .limit(MAX_NAMES)
        .map(Map.Entry::getKey)
        .map(name -> Text.printable(name.substring(0, Math.min(name.length(), MAX_CHARS))))
        .toList();
  }
}
