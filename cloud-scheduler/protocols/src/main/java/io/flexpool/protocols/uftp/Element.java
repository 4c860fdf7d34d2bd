package io.flexpool.protocols.uftp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.time.Times;
import java.io.StringReader;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/**
 * An XML element. UFTP keeps all its values in attributes. Each getter refuses a bad one by name.
 */
public final class Element {
  public static final int MAX_BYTES = 2 << 20;
  private static final int MAX_DEPTH = 6;
  private static final int MAX_TEXT = 1000;
  private static final Pattern ID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private final String name;
  private final Map<String, String> attributes = new LinkedHashMap<>();
  private final List<Element> children = new ArrayList<>();

  public Element(String name) {
    this.name = name;
  }

  /** A document type is refused, so no entity is ever expanded. */
  public static Element parse(byte[] xml) {
    if (xml.length > MAX_BYTES) {
      throw new BadInputException(
          Fault.TOO_LARGE, "larger than the limit of " + MAX_BYTES + " bytes");
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    Deque<Element> open = new ArrayDeque<>(List.of(new Element("")));
    try {
      String text =
          UTF_8.newDecoder().decode(ByteBuffer.wrap(xml)).toString().replaceFirst("^\uFEFF", "");
      Checks.require(!text.contains("<!DOCTYPE"), "a document type is not allowed");
      XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(text));
      while (reader.hasNext()) {
        int event = reader.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          Element element = new Element(reader.getLocalName());
          for (int i = 0; i < reader.getAttributeCount(); i++) {
            element.attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
          }
          open.getFirst().add(element);
          open.push(element);
          Checks.require(open.size() <= MAX_DEPTH, "its elements are nested too deeply");
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          open.pop();
        }
      }
    } catch (CharacterCodingException e) {
      throw new BadInputException(Fault.MALFORMED, "not UTF-8 text");
    } catch (XMLStreamException e) {
      throw new BadInputException(
          Fault.MALFORMED,
          "not valid XML"
              + (e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber()));
    }
    return open.getFirst().children.get(0);
  }

  public String name() {
    return name;
  }

  /** A null is left out. */
  public Element put(String attribute, @Nullable Object value) {
    if (value != null) {
      attributes.put(
          attribute,
          value instanceof BigDecimal amount ? amount.toPlainString() : value.toString());
    }
    return this;
  }

  public Element add(Element child) {
    children.add(child);
    return this;
  }

  /** Has at least one. */
  public List<Element> children(String childName) {
    List<Element> found = children.stream().filter(child -> child.name.equals(childName)).toList();
    Checks.require(!found.isEmpty(), name + " needs at least one " + childName);
    return found;
  }

  public boolean has(String attribute) {
    return attributes.containsKey(attribute);
  }

  public String text(String attribute) {
    String value = longText(attribute);
    Checks.require(
        value.length() <= MAX_TEXT, attribute + " has more than " + MAX_TEXT + " characters");
    return Text.printable(value.strip());
  }

  public @Nullable String textOrNull(String attribute) {
    return has(attribute) ? text(attribute) : null;
  }

  public String id(String attribute) {
    return matching(attribute, ID, "a UUID");
  }

  public long whole(String attribute) {
    return Long.parseLong(matching(attribute, Pattern.compile("[-+]?\\d{1,15}"), "a whole number"));
  }

  public BigDecimal amount(String attribute) {
    return new BigDecimal(
        matching(
            attribute,
            Pattern.compile("[-+]?(\\d{1,9}(\\.\\d{0,20})?|\\.\\d{1,20})"),
            "a decimal number"));
  }

  public Instant instant(String attribute) {
    return Times.instant(attribute, text(attribute));
  }

  /** XML lets a date have an offset, which says nothing here. */
  public LocalDate date(String attribute) {
    return Times.date(
        attribute, text(attribute).replaceFirst("(?<=^.{10})(Z|[-+]\\d\\d:\\d\\d)$", ""));
  }

  String longText(String attribute) {
    String value = attributes.get(attribute);
    if (value == null) {
      throw new BadInputException(Fault.MALFORMED, Text.quote(name) + " lacks " + attribute);
    }
    return value;
  }

  @Override
  public String toString() {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      out.writeStartDocument("UTF-8", "1.0");
      write(out);
      out.writeEndDocument();
      out.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text.toString();
  }

  private void write(XMLStreamWriter out) throws XMLStreamException {
    out.writeCharacters("\n");
    if (children.isEmpty()) {
      out.writeEmptyElement(name);
    } else {
      out.writeStartElement(name);
    }
    for (Map.Entry<String, String> attribute : attributes.entrySet()) {
      out.writeAttribute(attribute.getKey(), attribute.getValue());
    }
    for (Element child : children) {
      child.write(out);
    }
    if (!children.isEmpty()) {
      out.writeEndElement();
    }
  }

  private String matching(String attribute, Pattern pattern, String form) {
    String value = text(attribute);
    Checks.require(
        pattern.matcher(value).matches(),
        attribute + " must be " + form + ", not " + Text.quote(value));
    return value;
  }
}
