package dev.prefixmill.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.jr.ob.JSON;
import com.fasterxml.jackson.jr.ob.JacksonJrExtension;
import com.fasterxml.jackson.jr.ob.api.ExtensionContext;
import com.fasterxml.jackson.jr.ob.api.ReaderWriterProvider;
import com.fasterxml.jackson.jr.ob.api.ValueWriter;
import com.fasterxml.jackson.jr.ob.impl.JSONWriter;
import dev.prefixmill.error.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes JSON as Map, List, String, Long, Double, Boolean and null, with Jackson jr.
 *
 * <p>The layout that {@link #pretty} writes is part of the store's format, because manifests are
 * checksummed byte for byte.
 */
public final class Json {
  private static final JSON JACKSON =
      JSON.builder()
          .enable(JSON.Feature.WRITE_NULL_PROPERTIES)
          .disable(JSON.Feature.FAIL_ON_DUPLICATE_MAP_KEYS, JSON.Feature.USE_DEFERRED_MAPS)
          .register(
              new JacksonJrExtension() {
                @Override
                protected void register(ExtensionContext context) {
                  context.insertProvider(new ToStringWriter());
                }
              })
          .build();

  private Json() {}

  /** Reads exactly one value, or throws a {@link Failure}. */
  public static @Nullable Object parse(String text) {
    return parse(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Reads exactly one value, or throws a {@link Failure}. */
  public static @Nullable Object parse(byte[] bytes) {
    try (JsonParser parser = new LongIntegers(JACKSON.createParser(bytes))) {
      Object value = JACKSON.anyFrom(parser);
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "text after the value");
      }
      return value;
    } catch (IOException e) {
      throw new Failure("it is not valid JSON", e);
    }
  }

  /** Builds an object from alternating names and values. The fields keep their order. */
  public static Map<String, Object> object(@Nullable Object... namesAndValues) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      fields.put(String.valueOf(namesAndValues[i]), namesAndValues[i + 1]);
    }
    return fields;
  }

  /** Writes one line. A value of any other type, such as an Instant, is written as its string. */
  public static String write(@Nullable Object value) {
    return write(JACKSON, value);
  }

  /** Writes with two spaces of indentation and line feeds on every system, and no final newline. */
  public static String pretty(@Nullable Object value) {
    DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withArrayEmptySeparator("")
            .withObjectEmptySeparator("");
    DefaultPrettyPrinter printer =
        new DefaultPrettyPrinter(separators)
            .withObjectIndenter(indenter)
            .withArrayIndenter(indenter);
    return write(JACKSON.with(printer), value);
  }

  private static String write(JSON jackson, @Nullable Object value) {
    try {
      return jackson.asString(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads every whole number as a Long, so that a field's type does not depend on its value. */
  private static final class LongIntegers extends JsonParserDelegate {
    LongIntegers(JsonParser parser) {
      super(parser);
    }

    @Override
    public NumberType getNumberType() throws IOException {
      return hasToken(JsonToken.VALUE_NUMBER_INT) ? NumberType.LONG : super.getNumberType();
    }
  }

  /** Writes every type that JSON lacks as a string. Jackson would write it as a bean. */
  private static final class ToStringWriter extends ReaderWriterProvider implements ValueWriter {
    @Override
    public @Nullable ValueWriter findValueWriter(JSONWriter context, Class<?> type) {
      boolean isJsonType =
          Map.class.isAssignableFrom(type)
              || Collection.class.isAssignableFrom(type)
              || Number.class.isAssignableFrom(type)
              || type == Boolean.class;
      return isJsonType ? null : this;
    }

    @Override
    public void writeValue(JSONWriter context, JsonGenerator out, Object value) throws IOException {
      out.writeString(value.toString());
    }

    @Override
    public Class<?> valueType() {
      return Object.class;
    }
  }
}
