package io.flexpool.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.table.FileContent;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Fuzz;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

class WorkbookTest {
  private static final Map<String, String> PARTS =
      new TreeMap<>(
          Map.of(
              "xl/worksheets/sheet1.xml",
              "<worksheet><row r='1'><c r='A1'"
                  + " t='inlineStr'><is><t>Notes</t></is></c></row></worksheet>",
              "xl/worksheets/sheet2.xml",
              """
              <worksheet><row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c></row>
              <row r="3"><c r="A3" s="1"><v>46044</v></c><c r="C3"><v>1.234</v></c></row>
              <row r="4"><c r="A4" s="1"><v>46044.010416666664</v></c><c r="C4"><f>1+1</f><v>2</v></c></row></worksheet>\
              """,
              "xl/sharedStrings.xml",
              "<sst><si><t>Zeit</t></si><si><r><t>Last, </t></r><r><t>kW</t></r></si></sst>",
              "xl/styles.xml",
              "<s><numFmt numFmtId='164' formatCode='dd.mm.yyyy hh:mm'/><cellXfs><xf"
                  + " numFmtId='0'/><xf numFmtId='164'/></cellXfs></s>"));

  @Test
  void theFullestSheetReadsAsItsCsvWould() {
    assertThat(read(zip(PARTS)))
        .isEqualTo(new Series(Examples.DAY.start(), SlotValues.of(1.234, 2)));
  }

  @Test
  void deepNestingAndEntitiesAreRefused() {
    assertThatThrownBy(() -> read(zip(Map.of("xl/worksheets/a.xml", "<a>".repeat(100)))))
        .hasMessageContaining("nesting");
    assertThatThrownBy(
            () ->
                read(
                    zip(Map.of("xl/worksheets/a.xml", "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>"))))
        .hasMessageContaining("damaged workbook");
  }

  @Test
  void damagedWorkbooksAreReadOrClearlyRefused() {
    assertThat(Fuzz.refusals(zip(PARTS), WorkbookTest::read)).isPositive();
    assertThat(
            Fuzz.refusals(
                PARTS.get("xl/worksheets/sheet2.xml").getBytes(UTF_8),
                sheet -> {
                  Map<String, String> parts = new HashMap<>(PARTS);
                  parts.put("xl/worksheets/sheet2.xml", new String(sheet, UTF_8));
                  read(zip(parts));
                }))
        .isPositive();
  }

  private static Series read(byte[] bytes) {
    return new DataFile(
            new FileContent("load.xlsx", bytes), ReadOptions.NONE.in(Examples.ZURICH, null))
        .powerKw();
  }

  private static byte[] zip(Map<String, String> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        ZipEntry entry = new ZipEntry(part.getKey());
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(part.getValue().getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
