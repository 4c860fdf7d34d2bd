package io.flexpool.service.body;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.flexpool.flexibility.Request;
import io.flexpool.message.GridLimit;
import io.flexpool.planner.load.LoadReading;
import io.flexpool.series.SlotValues;
import io.flexpool.service.access.ProblemJson;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Content;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.RequestBody;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.IndexView;
import org.jspecify.annotations.Nullable;

/** Adds to the OpenAPI document what its scanner cannot see: refusals, nullness and file bodies. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public class ApiDescription implements OASFilter {
  private static final String SCHEMAS = "#/components/schemas/";

  /** The messages know nothing of OpenAPI, so their enum gets its name here. */
  private static final String REQUEST_KIND = "RequestKind";

  private final Map<String, String> records = new HashMap<>();

  public ApiDescription(IndexView index) {
    // The records of other modules that bodies hold as they are.
    List.of(GridLimit.class, LoadReading.class)
        .forEach(type -> records.put(type.getSimpleName(), type.getName()));
    for (ClassInfo type : index.getKnownClasses()) {
      if (type.isRecord() && type.name().toString().startsWith("io.flexpool.service.")) {
        records.put(type.simpleName(), type.name().toString());
      }
    }
  }

  @Override
  public void filterOpenAPI(OpenAPI api) {
    Map<String, Schema> schemas = new TreeMap<>(api.getComponents().getSchemas());
    schemas.forEach(this::describe);
    schemas.put(
        REQUEST_KIND, Objects.requireNonNull(schemas.remove(Request.Kind.class.getSimpleName())));
    schemas.put(
        "Problem",
        typed(Schema.SchemaType.OBJECT)
            .addProperty("title", typed(Schema.SchemaType.STRING))
            .addProperty("status", typed(Schema.SchemaType.INTEGER))
            .addProperty("detail", typed(Schema.SchemaType.STRING))
            .addProperty("cause", typed(Schema.SchemaType.STRING))
            .required(List.of("title", "status", "detail")));
    for (var path : api.getPaths().getPathItems().values()) {
      for (Operation operation : path.getOperations().values()) {
        describeBody(operation.getRequestBody(), schemas);
        describeIgnored(operation, schemas);
        describeRefusals(operation);
      }
    }
    schemas
        .keySet()
        .removeIf(
            name -> name.startsWith("Upload") || List.of("SlotValues", "Instant").contains(name));
    api.getComponents().setSchemas(schemas);
    api.setSecurity(List.of(OASFactory.createSecurityRequirement().addScheme("token")));
  }

  private void describe(String name, Schema schema) {
    if (schema.getEnumeration() != null) {
      schema.setEnumeration(
          schema.getEnumeration().stream()
              .<Object>map(each -> each.toString().toLowerCase(Locale.ROOT))
              .toList());
    }
    String type = records.get(name.startsWith("Page") ? "Page" : name);
    if (type == null || schema.getProperties() == null) {
      return;
    }

    describeFields(load(type), schema, false);
  }

  /** The fields of an {@code optional} record are left out with it. */
  private static void describeFields(Class<?> type, Schema schema, boolean optional) {
    for (RecordComponent component : type.getRecordComponents()) {
      if (component.getAccessor().isAnnotationPresent(JsonUnwrapped.class)) {
        describeFields(component.getType(), schema, optional || Fields.isOptional(component));
        continue;
      }
      String field = Fields.name(component);
      Schema property =
          plain(component.getType())
              .orElseGet(() -> Objects.requireNonNull(schema.getProperties().get(field), field));
      schema.addProperty(field, property);
      if (Fields.isOptional(component)) {
        schema.addProperty(field, nullable(property));
      } else if (!optional) {
        schema.addRequired(field);
      }
      if (component.getAnnotatedType() instanceof AnnotatedParameterizedType list
          && list.getAnnotatedActualTypeArguments()[0].isAnnotationPresent(Nullable.class)) {
        property.setItems(nullable(property.getItems()));
      }
    }
  }

  /** Written out in place, as generators make a class of a reference that may be null. */
  private static Optional<Schema> plain(Class<?> type) {
    if (type == Request.Kind.class) {
      return Optional.of(reference(REQUEST_KIND));
    }
    if (type == SlotValues.class) {
      return Optional.of(
          typed(Schema.SchemaType.ARRAY)
              .items(nullable(typed(Schema.SchemaType.NUMBER).format("double"))));
    }
    return Optional.of(typed(Schema.SchemaType.STRING).format("date-time"))
        .filter(unused -> type == Instant.class);
  }

  private static Schema nullable(Schema schema) {
    return schema.getRef() == null && schema.getType() != null
        ? schema.addType(Schema.SchemaType.NULL)
        : OASFactory.createSchema().addAnyOf(schema).addAnyOf(typed(Schema.SchemaType.NULL));
  }

  private static void describeBody(@Nullable RequestBody body, Map<String, Schema> schemas) {
    if (body == null) {
      return;
    }
    Schema schema = body.getContent().getMediaTypes().values().iterator().next().getSchema();
    String name = schema.getRef() == null ? "" : schema.getRef().substring(SCHEMAS.length());
    if (name.startsWith("Upload")) {
      body.setContent(
          content("application/json", reference(name.substring("Upload".length())))
              .addMediaType(
                  "text/csv",
                  OASFactory.createMediaType()
                      .schema(typed(Schema.SchemaType.STRING).format("binary"))));
    } else if (name.startsWith("Patch")) {
      schemas.put(
          name,
          typed(Schema.SchemaType.OBJECT)
              .properties(
                  Objects.requireNonNull(schemas.get(name.substring("Patch".length())))
                      .getProperties()));
    }
  }

  /** The answer to a call with a body may name what was ignored of it. */
  private static void describeIgnored(Operation operation, Map<String, Schema> schemas) {
    Optional.ofNullable(operation.getRequestBody())
        .map(unused -> operation.getResponses().getAPIResponse("200"))
        .map(answer -> answer.getContent())
        .map(content -> content.getMediaType("application/json"))
        .map(json -> json.getSchema().getRef())
        .map(reference -> schemas.get(reference.substring(SCHEMAS.length())))
        .ifPresent(
            schema ->
                schema.addProperty(
                    IgnoredInput.FIELD,
                    typed(Schema.SchemaType.ARRAY).items(typed(Schema.SchemaType.STRING))));
  }

  private static void describeRefusals(Operation operation) {
    Map.of(
            "400",
            "The input is refused; detail names the field",
            "401",
            "No login or token",
            "403",
            "This takes the operator's role",
            "404",
            "There is no such thing",
            "409",
            "The present state does not allow it",
            "default",
            "Another refusal, or a failure")
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByKey())
        .forEach(
            each ->
                operation
                    .getResponses()
                    .addAPIResponse(
                        each.getKey(),
                        OASFactory.createAPIResponse()
                            .description(each.getValue())
                            .content(content(ProblemJson.TYPE, reference("Problem")))));
  }

  private static Content content(String type, Schema schema) {
    return OASFactory.createContent()
        .addMediaType(type, OASFactory.createMediaType().schema(schema));
  }

  private static Schema typed(Schema.SchemaType type) {
    return OASFactory.createSchema().addType(type);
  }

  private static Schema reference(String name) {
    return OASFactory.createSchema().ref(SCHEMAS + name);
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, ApiDescription.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
