package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.table.FileContent;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Streams a file's XML, so that limits hold early. It expands no entity and fetches nothing. */
final class XmlText {
  private static final int MAX_DEPTH = 12;
  private static final int MAX_TEXT = 500;

  /** Hears of each element at its end. */
  @FunctionalInterface
  interface Handler {
    void end(Element element);
  }

  /** Names have no prefix. The root's parent is empty. */
  record Element(String name, String parent, String text, Map<String, String> attributes) {}

  private record Open(String name, Map<String, String> attributes) {}

  private XmlText() {}

  /** Whether a file is XML whose start holds a text. */
  static boolean mentions(FileContent file, String text) {
    String head = file.head(8192).strip();
    return head.startsWith("<") && head.contains(text);
  }

  static void parse(FileContent file, Handler handler) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    var unused =
        file.parse(
            text -> {
              try {
                read(factory.createXMLStreamReader(text), handler);
                return true;
              } catch (XMLStreamException e) {
                if (e.getNestedException() instanceof BadInputException refusal) {
                  throw refusal;
                }
                String place =
                    e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber();
                throw new BadInputException(Fault.MALFORMED, "is not valid XML" + place);
              }
            });
  }

  private static void read(XMLStreamReader xml, Handler handler) throws XMLStreamException {
    Deque<Open> open = new ArrayDeque<>(List.of(new Open("", Map.of())));
    StringBuilder content = new StringBuilder();
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        Checks.require(
            open.size() <= MAX_DEPTH,
            "is nested more deeply than the limit of " + MAX_DEPTH + " levels");
        Map<String, String> attributes = new HashMap<>();
        for (int i = 0; i < xml.getAttributeCount(); i++) {
          attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        open.push(new Open(xml.getLocalName(), attributes));
        content.setLength(0);
      } else if (event == XMLStreamConstants.CHARACTERS && content.length() < MAX_TEXT) {
        content.append(xml.getText());
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        Open ended = open.pop();
        try {
          handler.end(
              new Element(
                  ended.name, open.element().name, content.toString().strip(), ended.attributes));
        } catch (BadInputException e) {
          throw e.in("line " + xml.getLocation().getLineNumber());
        }
        content.setLength(0);
      }
    }
  }
}
