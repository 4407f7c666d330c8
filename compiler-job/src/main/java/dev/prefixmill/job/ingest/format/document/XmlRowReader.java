package dev.prefixmill.job.ingest.format.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Streams the elements at one path of an XML file as rows. Their children and attributes are the
 * fields, under dotted names without namespaces. A DTD is never read, and nothing is fetched.
 */
public final class XmlRowReader implements RowReader {
  private static final int MAX_RECORD_CHARACTERS = 4 << 20;
  private static final int MAX_DEPTH = 100;
  private static final int MAX_FIELDS = 1000;
  private static final int SURVEYED_ELEMENTS = 200_000;
  private static final int SURVEYED_DEPTH = 6;

  /** These take their name from an attribute, as in {@code <field name="title">}. */
  private static final Set<String> NAMED_BY_ATTRIBUTE = Set.of("field", "column", "param");

  private final BoundedReader input;
  private final XMLStreamReader xml;
  private final List<String> records;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final boolean discovering;
  private final List<String> path = new ArrayList<>();
  private int line;

  /**
   * Reads UTF-8.
   *
   * @param records the names of the elements from the root down to a record
   * @param fields the name of each column, or none to give a column to every field that is met
   */
  public XmlRowReader(InputStream in, List<String> records, List<String> fields)
      throws IOException {
    this.records = records;
    discovering = fields.isEmpty();
    for (int i = 0; i < fields.size(); i++) {
      columns.put(fields.get(i), i);
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_REPLACING_ENTITY_REFERENCES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    input = new BoundedReader(in);
    try {
      xml = factory.createXMLStreamReader(input);
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  /** How often each path near the start of a file has an element that could be a record. */
  public static Map<List<String>, Integer> survey(InputStream in) throws IOException {
    Map<List<String>, Integer> counts = new LinkedHashMap<>();
    try (XmlRowReader reader = new XmlRowReader(in, List.of(), List.of())) {
      List<String> childless = List.of();
      for (int seen = 0; seen < SURVEYED_ELEMENTS && reader.toNextElement(); seen++) {
        List<String> path = List.copyOf(reader.path);
        if (childless.equals(path.subList(0, path.size() - 1)) && !childless.isEmpty()) {
          counts.merge(childless, 1, Integer::sum);
        }
        boolean shallow = path.size() <= SURVEYED_DEPTH;
        boolean hasFields = reader.xml.getAttributeCount() > 0;
        if (shallow && hasFields) {
          counts.merge(path, 1, Integer::sum);
        }
        childless = shallow && !hasFields ? path : List.of();
      }
    }
    return counts;
  }

  /** The fields met so far, in the order of their columns. */
  public List<String> names() {
    return List.copyOf(columns.keySet());
  }

  @Override
  public boolean next(RawRow row) throws IOException {
    row.clear();
    while (toNextElement()) {
      if (path.equals(records)) {
        line = xml.getLocation().getLineNumber();
        readElement("", row, path.size());
        path.remove(path.size() - 1);
        return true;
      }
    }
    return false;
  }

  private boolean toNextElement() throws IOException {
    for (int event = advance(); event != XMLStreamConstants.END_DOCUMENT; event = advance()) {
      if (event == XMLStreamConstants.END_ELEMENT) {
        path.remove(path.size() - 1);
      } else if (event == XMLStreamConstants.START_ELEMENT) {
        input.left = MAX_RECORD_CHARACTERS;
        path.add(withoutPrefix(xml.getLocalName()));
        checkDepth(path.size());
        return true;
      }
    }
    return false;
  }

  /** Returns all the text in it. Only an element with text of its own is a field. */
  private CharSequence readElement(String name, RawRow row, int depth) throws IOException {
    checkDepth(depth);
    String parent = name.isEmpty() ? "" : name + ".";
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      set(parent + withoutPrefix(xml.getAttributeLocalName(i)), xml.getAttributeValue(i), row);
    }
    StringBuilder text = new StringBuilder();
    boolean hasOwnText = false;
    for (int event = advance(); event != XMLStreamConstants.END_ELEMENT; event = advance()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        text.append(readElement(parent + fieldName(), row, depth + 1));
      } else if (event == XMLStreamConstants.ENTITY_REFERENCE) {
        text.append('&').append(xml.getLocalName()).append(';');
        hasOwnText = true;
      } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
        hasOwnText |= !xml.isWhiteSpace();
      }
    }
    if (hasOwnText && !name.isEmpty()) {
      set(name, text, row);
    }
    return text;
  }

  private String fieldName() {
    String name = withoutPrefix(xml.getLocalName());
    String given = NAMED_BY_ATTRIBUTE.contains(name) ? xml.getAttributeValue(null, "name") : null;
    return given == null ? name : given;
  }

  private void set(String name, CharSequence text, RawRow row) {
    if (discovering && columns.size() < MAX_FIELDS) {
      columns.putIfAbsent(name, columns.size());
    }
    Integer column = columns.get(name);
    if (column != null) {
      row.append(column, text.toString());
    }
  }

  private static String withoutPrefix(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  private void checkDepth(int depth) {
    if (depth > MAX_DEPTH) {
      throw new UnreadableLogException(
          "is over 100 levels deep at line "
              + xml.getLocation().getLineNumber()
              + "; remove that record");
    }
  }

  private int advance() throws IOException {
    try {
      return xml.next();
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  /** There is no telling where the next record starts, so the rest would be lost unseen. */
  private UnreadableLogException malformed(XMLStreamException e) throws IOException {
    String place =
        e.getLocation() == null
            ? ""
            : " at line "
                + (e.getLocation().getLineNumber() + input.linesSkipped)
                + ", column "
                + e.getLocation().getColumnNumber();
    if (input.left < 0) {
      return new UnreadableLogException("has a record over 4 MB" + place + "; remove it", e);
    }
    if (e.getNestedException() instanceof IOException cause) {
      throw cause;
    }
    return new UnreadableLogException(
        "is not well-formed XML"
            + place
            + "; write each & as &amp;, close every tag, or copy the file again if it was cut short",
        e);
  }

  @Override
  public String location() {
    return "line " + (line + input.linesSkipped);
  }

  @Override
  public void close() throws IOException {
    input.close();
  }

  /** The parser holds a whole comment or attribute in memory, so its input is what gets a limit. */
  private static final class BoundedReader extends PushbackReader {
    int left = MAX_RECORD_CHARACTERS;
    int linesSkipped;

    /** Skips the blank lines that a shop's scripts often print first. */
    BoundedReader(InputStream in) throws IOException {
      super(new InputStreamReader(in, UTF_8));
      int c = super.read();
      for (; c == 0xFEFF || Character.isWhitespace(c); c = super.read()) {
        linesSkipped += c == '\n' ? 1 : 0;
      }
      unread(c);
    }

    @Override
    public int read(char[] into, int from, int length) throws IOException {
      int read = super.read(into, from, length);
      left -= Math.max(0, read);
      if (left < 0) {
        throw new IOException("a record is too long");
      }
      return read;
    }
  }
}
