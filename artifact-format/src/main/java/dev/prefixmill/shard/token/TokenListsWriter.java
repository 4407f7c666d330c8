package dev.prefixmill.shard.token;

import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.spelling.Slips;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects the tokens of a table's entries in key order, and writes its {@link TokenLists}. */
public final class TokenListsWriter {
  /** The edit that turns a span into a term. */
  private record Form(int droppedBytes, String added) {}

  private final ByteArrayOutputStream lists = new ByteArrayOutputStream();
  private final ByteArrayOutputStream list = new ByteArrayOutputStream();
  private final IntList starts = new IntList();
  private final Map<Form, Integer> forms = new LinkedHashMap<>();
  private int entries;

  public void add(String key, List<Token> tokens) {
    if (entries++ % TokenLists.BLOCK == 0) {
      starts.add(lists.size());
    }
    list.reset();
    int end = 0;
    for (Token token : tokens) {
      String span = key.substring(token.from(), token.to());
      boolean follows = token.from() == end;
      writeVarint(
          list,
          Utf8.length(span) << TokenLists.LENGTH_SHIFT
              | (follows ? TokenLists.FOLLOWS : 0)
              | token.kind().code());
      if (!follows) {
        writeVarint(list, Utf8.length(key.substring(0, token.from())));
      }
      if (token.kind() != Token.Kind.PART) {
        writeVarint(list, forms.computeIfAbsent(form(span, token.term()), unused -> forms.size()));
      }
      end = token.to();
    }
    writeVarint(lists, list.size());
    lists.writeBytes(list.toByteArray());
  }

  public void write(ContainerWriter out) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    IntList formStarts = new IntList();
    for (Form form : forms.keySet()) {
      formStarts.add(bytes.size());
      writeVarint(bytes, form.droppedBytes());
      bytes.writeBytes(Utf8.bytes(form.added()));
    }
    formStarts.add(bytes.size());
    out.write("tokens", lists.toByteArray());
    out.write("tokens.starts", starts);
    out.write("forms", bytes.toByteArray());
    out.write("forms.starts", formStarts);
  }

  private static Form form(String span, String term) {
    int kept = Slips.sharedStart(span, term);
    kept -= kept > 0 && Character.isHighSurrogate(span.charAt(kept - 1)) ? 1 : 0;
    return new Form(Utf8.length(span.substring(kept)), term.substring(kept));
  }

  private static void writeVarint(ByteArrayOutputStream out, int value) {
    int rest = value;
    for (; rest > 0x7F; rest >>>= 7) {
      out.write(rest | 0x80);
    }
    out.write(rest);
  }
}
