package io.flexpool.service.body;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A change to some fields of a record. A null takes an optional one away. */
public final class Patch<T> implements Body {
  /** For a record whose route accepts unknown fields, as all but those that patch do. */
  public interface Lenient {}

  // OpenAPI describes the types that fields have.
  @SuppressWarnings("unused")
  private @Nullable T fields;

  @JsonIgnore private final Class<T> type;
  @JsonIgnore private final ObjectNode changes;
  @JsonIgnore private final IgnoredInput ignored;

  Patch(Class<T> type, ObjectNode changes, IgnoredInput ignored) {
    Set<String> names =
        changes.properties().stream().map(Map.Entry::getKey).collect(Collectors.toSet());
    NearMisses.refuse(names, JsonBinding.names(type));
    names.forEach(
        name ->
            Checks.require(
                Lenient.class.isAssignableFrom(type) || JsonBinding.names(type).contains(name),
                Text.quote(name) + " is none of " + JsonBinding.names(type)));
    this.type = type;
    this.changes = changes;
    this.ignored = ignored;
  }

  /** {@code current} has the record's fields. */
  public T applyTo(ObjectNode current) {
    ObjectNode merged = current.retain(JsonBinding.names(type)).setAll(changes);
    return JsonBinding.read(type, merged, ignored::add);
  }
}
