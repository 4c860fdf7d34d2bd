package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.table.FileContent;
import io.flexpool.table.Tables;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Turns the fullest sheet of an xlsx workbook into CSV. It streams, so that limits hold early. */
public final class Workbook {
  /** A sheet's XML is several times the size of its text. */
  private static final long MAX_XML_BYTES = 256L << 20;

  private static final int MAX_COLUMNS = 500;
  private static final int MAX_DEPTH = 40;
  private static final int MAX_STYLES = 65_536;

  /** Less on a gateway, whose heap is small. */
  private final long maxCellMib = Math.min(32, (Runtime.getRuntime().maxMemory() / 7) >> 20);

  private final FileContent file;
  private final List<String> strings = new ArrayList<>();
  private final List<Boolean> isTimeStyle = new ArrayList<>();
  private final Set<String> timeFormats =
      new HashSet<>(
          List.of("14", "15", "16", "17", "18", "19", "20", "21", "22", "45", "46", "47"));
  private LocalDateTime epoch = LocalDateTime.of(1899, 12, 30, 0, 0);
  private final StringBuilder text = new StringBuilder();
  private ByteArrayOutputStream csv = new ByteArrayOutputStream();
  private ByteArrayOutputStream fullest = csv;
  private long stringChars;
  private boolean inCellStyles;
  private int line;
  private int column;
  private String type = "";
  private int style;

  private Workbook(FileContent file) {
    this.file = file;
  }

  /** Any other file is passed through. */
  public static FileContent orText(FileContent file) {
    return BadInputException.locating(file.name(), () -> convert(file));
  }

  static FileContent convert(FileContent file) {
    return file.isWorkbook() ? new Workbook(file).convert() : file;
  }

  private FileContent convert() {
    try {
      readParts("xl/(workbook|styles|sharedStrings)\\.xml");
      readParts("xl/worksheets/[^/]+\\.xml");
    } catch (BadInputException e) {
      throw e;
    } catch (IOException
        | XMLStreamException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw new BadInputException(
          Fault.UNREADABLE, "is a damaged workbook; save it again, or as CSV");
    }
    Checks.require(
        fullest.size() > 0, "is a zip file without a filled sheet; unpack it, or save it as xlsx");
    return new FileContent(file.name(), fullest.toByteArray());
  }

  private void readParts(String names) throws IOException, XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try (ZipInputStream zip = new ZipInputStream(file.open())) {
      InputStream parts = new Guarded(zip);
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.getName().matches(names)) {
          csv = new ByteArrayOutputStream();
          line = 1;
          read(factory.createXMLStreamReader(new InputStreamReader(parts, StandardCharsets.UTF_8)));
          fullest = csv.size() > fullest.size() ? csv : fullest;
        }
        parts.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  private void read(XMLStreamReader xml) throws XMLStreamException {
    int depth = 0;
    boolean inValue = false;
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        Checks.within("the nesting", ++depth, 0, MAX_DEPTH);
        inValue = xml.getLocalName().equals("v") || xml.getLocalName().equals("t");
        start(
            xml.getLocalName(),
            name -> Objects.requireNonNullElse(xml.getAttributeValue(null, name), ""));
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
        inValue = false;
        end(xml.getLocalName());
      } else if (inValue && xml.isCharacters()) {
        Checks.length("a cell", text.append(xml.getText()).length(), 0, Short.MAX_VALUE);
      }
    }
  }

  private void start(String element, UnaryOperator<String> attribute) {
    switch (element) {
      case "workbookPr" ->
          epoch =
              attribute.apply("date1904").matches("1|true")
                  ? LocalDateTime.of(1904, 1, 1, 0, 0)
                  : epoch;
      case "numFmt" -> {
        if (timeFormats.size() < MAX_STYLES
            && attribute
                .apply("formatCode")
                .replaceAll("\"[^\"]*\"|\\[[^\\]]*]|\\\\.", "")
                .matches("(?i).*[ydh].*")) {
          timeFormats.add(attribute.apply("numFmtId"));
        }
      }
      case "cellXfs" -> inCellStyles = true;
      case "xf" -> {
        if (inCellStyles && isTimeStyle.size() < MAX_STYLES) {
          isTimeStyle.add(timeFormats.contains(attribute.apply("numFmtId")));
        }
      }
      case "si" -> text.setLength(0);
      case "row" -> {
        int number = attribute.apply("r").isEmpty() ? line : Integer.parseInt(attribute.apply("r"));
        Checks.within("the number of rows", number, 1, Tables.MAX_ROWS);
        write("\n".repeat(Math.max(number - line, 0)));
        line = number + 1;
        column = 0;
      }
      case "c" -> {
        int index =
            attribute
                    .apply("r")
                    .chars()
                    .filter(Character::isLetter)
                    .limit(4)
                    .reduce(0, (sum, letter) -> 26 * sum + letter - 'A' + 1)
                - 1;
        for (; column < Math.min(index, MAX_COLUMNS); column++) {
          write(",");
        }
        text.setLength(0);
        type = attribute.apply("t");
        style = attribute.apply("s").isEmpty() ? 0 : Integer.parseInt(attribute.apply("s"));
      }
      default -> {}
    }
  }

  private void end(String element) {
    switch (element) {
      case "cellXfs" -> inCellStyles = false;
      case "si" -> {
        stringChars += text.length() + 16;
        Checks.require(
            stringChars <= maxCellMib << 19,
            "holds more text than the limit of " + maxCellMib / 2 + " MiB");
        strings.add(text.toString());
      }
      case "c" -> {
        String value = value();
        write(
            value.matches("[-\\w.: ]*")
                ? value + ","
                : '"' + value.replace("\"", "\"\"").replaceAll("\\s+", " ") + "\",");
        column++;
      }
      case "row" -> write("\n");
      default -> {}
    }
  }

  private String value() {
    String raw = text.toString();
    if (type.equals("s") && !raw.isEmpty()) {
      return strings.get(Integer.parseInt(raw));
    }
    if (raw.isEmpty()
        || !(type.isEmpty() || type.equals("n"))
        || style >= isTimeStyle.size()
        || !isTimeStyle.get(style)) {
      return raw;
    }
    double days =
        Checks.within(
            "row " + (line - 1) + ": a date's number", Double.parseDouble(raw), 0, 200_000);
    LocalDateTime time = epoch.plusSeconds(Math.round(days * 86_400));
    return days == 1
        ? "24:00"
        : days < 1
            ? time.toLocalTime().toString()
            : time.toString().replace("T00:00", time.getSecond() == 0 ? "" : "T00:00");
  }

  private void write(String part) {
    csv.writeBytes(part.getBytes(StandardCharsets.UTF_8));
    if (csv.size() + fullest.size() > maxCellMib << 20) {
      throw new BadInputException(
          Fault.TOO_LARGE, "holds more than the limit of " + maxCellMib + " MiB of cells");
    }
  }

  /** Bounds what is unpacked and any one tag, and keeps the parser from closing the archive. */
  private static final class Guarded extends FilterInputStream {
    private long count;
    private int sinceTag;

    Guarded(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = in.read(buffer, offset, length);
      count += Math.max(read, 0);
      for (int i = offset; i < offset + read; i++) {
        sinceTag = buffer[i] == '<' ? 0 : sinceTag + 1;
      }
      if (count > MAX_XML_BYTES || sinceTag > 1 << 20) {
        throw new BadInputException(
            Fault.TOO_LARGE, "unpacks to more than the limit of 256 MiB, or 1 MiB in one tag");
      }
      return read;
    }

    @Override
    public void close() {}
  }
}
