package io.flexpool.service.body;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonSource;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A change to some fields of a record. A null takes an optional one away. */
public final class Patch<T> implements Body {
  // OpenAPI describes the types that fields have.
  @SuppressWarnings("unused")
  private @Nullable T fields;

  @JsonIgnore private final Class<T> type;
  @JsonIgnore private final ObjectNode changes;
  @JsonIgnore private final ObjectMapper mapper;

  Patch(Class<T> type, ObjectNode changes, ObjectMapper mapper) {
    Set<String> names =
        changes.properties().stream().map(Map.Entry::getKey).collect(Collectors.toSet());
    NearMisses.refuse(names, Records.names(type));
    names.forEach(
        name ->
            Checks.require(
                Records.names(type).contains(name),
                Text.quote(name) + " is none of " + Records.names(type)));
    this.type = type;
    this.changes = changes;
    this.mapper = mapper;
  }

  /** {@code current} has the record's fields, and may have more. */
  public T applyTo(Record current) {
    ObjectNode merged =
        mapper.<ObjectNode>valueToTree(current).retain(Records.names(type)).setAll(changes);
    return Records.read(type, JsonSource.parseOwn(merged.toString()));
  }
}
