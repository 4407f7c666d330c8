package dev.prefixmill.json;

import dev.prefixmill.error.Failure;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to the fields of an object that {@link Json} has parsed. A missing or mistyped field
 * is a {@link Failure} that names the field. Its message is a clause, which the caller puts after
 * the name of the file.
 */
public final class JsonObject {
  private final Map<?, ?> fields;

  private JsonObject(Map<?, ?> fields) {
    this.fields = fields;
  }

  public static JsonObject parse(byte[] bytes) {
    return of(Json.parse(bytes));
  }

  public static JsonObject parse(String text) {
    return of(Json.parse(text));
  }

  public static JsonObject of(@Nullable Object value) {
    if (value instanceof Map<?, ?> fields) {
      return new JsonObject(fields);
    }
    throw new Failure("it has another value where a JSON object belongs");
  }

  /** Whether the field is present and not null. */
  public boolean has(String name) {
    return fields.get(name) != null;
  }

  public String string(String name) {
    return as(name, fields.get(name), String.class);
  }

  public long integer(String name) {
    return as(name, fields.get(name), Long.class);
  }

  public double number(String name) {
    return as(name, fields.get(name), Number.class).doubleValue();
  }

  public boolean flag(String name) {
    return as(name, fields.get(name), Boolean.class);
  }

  public Instant time(String name) {
    try {
      return Instant.parse(string(name));
    } catch (DateTimeParseException e) {
      throw new Failure("its field '" + name + "' is not a time", e);
    }
  }

  public JsonObject object(String name) {
    return of(as(name, fields.get(name), Map.class));
  }

  public List<JsonObject> objects(String name) {
    List<JsonObject> objects = new ArrayList<>();
    for (Object item : as(name, fields.get(name), List.class)) {
      objects.add(of(item));
    }
    return objects;
  }

  public List<String> strings(String name) {
    return list(name, String.class);
  }

  public List<Long> integers(String name) {
    return list(name, Long.class);
  }

  private <T> List<T> list(String name, Class<T> type) {
    List<T> values = new ArrayList<>();
    for (Object item : as(name, fields.get(name), List.class)) {
      values.add(as(name, item, type));
    }
    return values;
  }

  public Map<String, Object> toMap() {
    Map<String, Object> copy = new LinkedHashMap<>();
    for (Map.Entry<?, ?> field : fields.entrySet()) {
      copy.put(String.valueOf(field.getKey()), field.getValue());
    }
    return copy;
  }

  private static <T> T as(String name, @Nullable Object value, Class<T> type) {
    if (!type.isInstance(value)) {
      throw new Failure("its field '" + name + "' is missing or of the wrong type");
    }
    return type.cast(value);
  }
}
