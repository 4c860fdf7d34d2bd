package io.flexpool.reading;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.FileContent;
import java.io.IOException;

/** Streams a file's JSON, so that limits hold early. */
final class JsonText {
  /** Reads from the parser's start. */
  @FunctionalInterface
  interface Reader<T> {
    T read(JsonParser json) throws IOException;
  }

  private JsonText() {}

  static <T> T parse(FileContent file, Reader<T> reader) {
    return file.parse(
        text -> {
          try (JsonParser json = new JsonFactory().createParser(text)) {
            return reader.read(json);
          } catch (JsonProcessingException e) {
            throw new BadInputException(
                Fault.MALFORMED,
                "is not valid JSON: " + Text.printable(String.valueOf(e.getOriginalMessage())));
          }
        });
  }
}
