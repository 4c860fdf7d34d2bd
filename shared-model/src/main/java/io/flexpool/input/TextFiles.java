package io.flexpool.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;

/** Opens users' text files: plain or gzipped, in UTF-8 or UTF-16. */
public final class TextFiles {
  private TextFiles() {}

  /** Turns the text of a file into a value. */
  @FunctionalInterface
  public interface Parser<T> {
    T parse(BufferedReader text) throws IOException;
  }

  /** Parses a file of at most {@code maxBytes} unpacked. Every refusal names the file. */
  public static <T> T read(Path file, long maxBytes, Parser<T> parser) {
    String name = Text.printable(file.toString());
    // Not Files.newInputStream: on a pipe, its available() fails with "Illegal seek".
    try (InputStream in = new FileInputStream(file.toFile())) {
      return parser.parse(decode(unpacked(in, maxBytes)));
    } catch (BadInputException e) {
      throw e.in(name);
    } catch (UncheckedIOException e) {
      throw unreadable(file, Objects.requireNonNull(e.getCause())).in(name);
    } catch (IOException e) {
      throw unreadable(file, e).in(name);
    }
  }

  /** The bytes as they are stored. */
  public static byte[] readBytes(Path file, long maxBytes) {
    try (InputStream in = new FileInputStream(file.toFile())) {
      return new Capped(in, maxBytes).readAllBytes();
    } catch (BadInputException e) {
      throw e.in(Text.printable(file.toString()));
    } catch (IOException e) {
      throw unreadable(file, e).in(Text.printable(file.toString()));
    }
  }

  public static String readAll(Path file, long maxBytes) {
    return read(file, maxBytes, text -> text.lines().collect(Collectors.joining("\n")));
  }

  private static BadInputException unreadable(Path file, IOException e) {
    String reason;
    if (!Files.exists(file)) {
      reason = "no such file";
    } else if (Files.isDirectory(file)) {
      reason = "is a folder, not a file";
    } else if (!Files.isReadable(file)) {
      reason = "may not be read by the user " + System.getProperty("user.name");
    } else if (e instanceof CharacterCodingException) {
      reason = "is not UTF-8 text; save it as UTF-8";
    } else {
      reason = "cannot be read: " + Text.printable(String.valueOf(e.getMessage()));
    }
    return new BadInputException(Fault.UNREADABLE, reason);
  }

  public static InputStream unpacked(InputStream raw, long maxBytes) throws IOException {
    BufferedInputStream in = new BufferedInputStream(raw);
    return new Capped(
        firstTwoBytes(in) == 0x1f8b ? new GZIPInputStream(in, 1 << 14) : in, maxBytes);
  }

  /** UTF-16 by its mark or by the zero in its first character, and else UTF-8. */
  public static Charset charsetOf(BufferedInputStream in) throws IOException {
    int mark = firstTwoBytes(in);
    if (mark == 0xfffe || (mark > 0 && (mark & 0xff) == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return mark == 0xfeff || (mark > 0 && mark < 0x100) ? StandardCharsets.UTF_16BE : UTF_8;
  }

  /** Skips a byte-order mark. */
  public static BufferedReader withoutMark(Reader decoded) throws IOException {
    BufferedReader text = new BufferedReader(decoded);
    text.mark(1);
    if (text.read() != 0xfeff) {
      text.reset();
    }
    return text;
  }

  private static BufferedReader decode(InputStream raw) throws IOException {
    BufferedInputStream in = new BufferedInputStream(raw);
    return withoutMark(new InputStreamReader(in, charsetOf(in).newDecoder()));
  }

  private static int firstTwoBytes(BufferedInputStream in) throws IOException {
    in.mark(2);
    int both = (in.read() << 8) | in.read();
    in.reset();
    return both;
  }

  private static final class Capped extends FilterInputStream {
    private final long maxBytes;
    private long count;

    Capped(InputStream in, long maxBytes) {
      super(in);
      this.maxBytes = maxBytes;
    }

    // The buffer above reads in blocks only.
    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = in.read(buffer, offset, length);
      count += Math.max(read, 0);
      if (count > maxBytes) {
        throw new BadInputException(
            Fault.TOO_LARGE, "is larger than the limit of " + (maxBytes >> 20) + " MiB");
      }
      return read;
    }
  }
}
