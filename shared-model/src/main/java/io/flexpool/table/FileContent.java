package io.flexpool.table;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.input.TextFiles;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A user's file or upload as it came, which can be read as often as needed. */
public final class FileContent {
  /** Also after unpacking. */
  public static final int MAX_BYTES = 64 << 20;

  /** So much of a text decides its character set. */
  private static final int SAMPLE_BYTES = 256 << 10;

  private final String name;
  private final byte[] bytes;
  private @Nullable Charset charset;

  public FileContent(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes;
  }

  public static FileContent read(Path file) {
    return readAll(List.of(file)).get(0);
  }

  /** The limit of size holds for all of them together. */
  public static List<FileContent> readAll(List<Path> files) {
    // A gateway's heap is small, and running out of it would be no clear refusal.
    long limit = Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 3);
    List<FileContent> contents = new ArrayList<>();
    for (Path file : files) {
      byte[] bytes = TextFiles.readBytes(file, limit);
      limit -= bytes.length;
      contents.add(new FileContent(Text.printable(file.toString()), bytes));
    }
    return contents;
  }

  public String name() {
    return name;
  }

  public InputStream open() throws IOException {
    return TextFiles.unpacked(new ByteArrayInputStream(bytes), MAX_BYTES);
  }

  public boolean isWorkbook() {
    return bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3;
  }

  /**
   * Parses the text from its start. What is neither UTF-8 nor UTF-16 is taken as Windows-1252 or
   * Mac Roman.
   */
  public <T> T parse(TextFiles.Parser<T> parser) {
    if (isWorkbook() || (bytes.length > 1 && bytes[0] == (byte) 0xd0 && bytes[1] == (byte) 0xcf)) {
      throw new BadInputException(
          Fault.UNREADABLE, "is a workbook that cannot be read here; save it as CSV");
    }
    try {
      if (charset == null) {
        charset = detectCharset();
      }
      return parser.parse(TextFiles.withoutMark(new InputStreamReader(open(), charset)));
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(
          Fault.UNREADABLE, "is damaged: " + Text.printable(String.valueOf(e.getMessage())));
    }
  }

  /** The first characters of the text. */
  public String head(int length) {
    return parse(
        text -> {
          CharBuffer head = CharBuffer.allocate(length);
          int read = 0;
          while (head.hasRemaining() && read >= 0) {
            read = text.read(head);
          }
          return head.flip().toString();
        });
  }

  private Charset detectCharset() throws IOException {
    Charset marked = TextFiles.charsetOf(new BufferedInputStream(open()));
    if (!marked.equals(StandardCharsets.UTF_8)) {
      return marked;
    }
    try (Reader text = new InputStreamReader(open(), marked.newDecoder())) {
      text.transferTo(Writer.nullWriter());
      return marked;
    } catch (CharacterCodingException e) {
      try (InputStream in = open()) {
        return LegacyCharset.of(in.readNBytes(SAMPLE_BYTES));
      }
    }
  }
}
