package io.flexpool.testing;

import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.xml.sax.SAXException;

/** The specification's own schemas. A test is skipped without them. */
public final class UftpSchemas {
  private UftpSchemas() {}

  public static void requireValid(String xml) {
    for (String version : List.of("3.0.0", "3.1.0")) {
      try {
        SchemaFactory.newDefaultInstance()
            .newSchema(Folders.shared("specs/uftp/xsd-" + version + "/UFTP-agr.xsd").toFile())
            .newValidator()
            .validate(new StreamSource(new StringReader(xml)));
      } catch (SAXException | IOException e) {
        throw new AssertionError("not valid in " + version + ": " + xml, e);
      }
    }
  }
}
