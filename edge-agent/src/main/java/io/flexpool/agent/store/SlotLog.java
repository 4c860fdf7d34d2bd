package io.flexpool.agent.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Codec;
import io.flexpool.message.Messages;
import io.flexpool.message.SlotReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.logging.Logger;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Finished slots: a file per UTC day, and a line per slot that starts with its checksum. Lines are
 * only ever appended, so power loss can damage no slot but the one being written.
 */
final class SlotLog {
  private static final Logger LOG = Logger.getLogger(SlotLog.class.getName());
  private static final int MAX_FILES = History.MAX_DAYS + 2;
  private static final int CHECKSUM_CHARS = 8;

  private final Path folder;

  SlotLog(Path folder) {
    this.folder = folder;
  }

  /** Hands over every intact slot, oldest file first. */
  void read(Consumer<SlotRecorder.Finished> each) throws IOException {
    for (Path file : files()) {
      new String(Files.readAllBytes(file), UTF_8)
          .lines()
          .filter(line -> !line.isEmpty())
          .forEach(
              line ->
                  parse(line)
                      .ifPresentOrElse(each, () -> LOG.warning("skipped a torn line in " + file)));
    }
  }

  void append(List<SlotRecorder.Finished> slots) throws IOException {
    Files.createDirectories(folder);
    Map<Path, StringBuilder> texts = new TreeMap<>();
    for (SlotRecorder.Finished slot : slots) {
      String json = write(slot).toString();
      // The line break comes first, so that a torn line before cannot swallow this one.
      texts
          .computeIfAbsent(
              folder.resolve(LocalDate.ofInstant(slot.record().start(), ZoneOffset.UTC) + ".log"),
              unused -> new StringBuilder())
          .append('\n')
          .append(checksum(json))
          .append(' ')
          .append(json);
    }
    for (Map.Entry<Path, StringBuilder> text : texts.entrySet()) {
      boolean isNew = !Files.exists(text.getKey());
      Files.writeString(
          text.getKey(),
          text.getValue(),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND,
          StandardOpenOption.SYNC);
      if (isNew) {
        StateFolder.syncNames(folder);
        List<Path> files = files();
        for (Path old : files.subList(0, Math.max(0, files.size() - MAX_FILES))) {
          Files.delete(old);
        }
      }
    }
  }

  private List<Path> files() throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".log")).sorted().toList();
    }
  }

  private static Optional<SlotRecorder.Finished> parse(String line) {
    String text = line.substring(Math.min(line.length(), CHECKSUM_CHARS + 1));
    if (!line.startsWith(checksum(text) + " ")) {
      return Optional.empty();
    }
    try {
      JsonObject json = JsonSource.parse(text.getBytes(UTF_8), Codec.MAX_BYTES);
      SlotReport report = Messages.readSlot(json);
      ToDoubleFunction<String> value = name -> json.numberOr(name, Double.NaN);
      SlotRecord record =
          new SlotRecord(
              report.start(),
              value.applyAsDouble("indoor_c"),
              value.applyAsDouble("outdoor_c"),
              value.applyAsDouble("ghi_w_m2"),
              report.powerKw() - (Double.isNaN(report.hotWaterKw()) ? 0 : report.hotWaterKw()),
              report.offsetKw(),
              json.flag("steered"),
              value.applyAsDouble("expected_kw"),
              report.hotWaterKw(),
              json.has("operation")
                  ? json.choice("operation", SlotRecord.Operation.values())
                  : SlotRecord.Operation.NORMAL);
      return Optional.of(new SlotRecorder.Finished(record, report));
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  private static JsonBuilder write(SlotRecorder.Finished slot) {
    SlotRecord record = slot.record();
    JsonBuilder json =
        Messages.writeSlot(slot.report())
            .put("indoor_c", record.indoorC())
            .put("outdoor_c", record.outdoorC())
            .put("ghi_w_m2", record.ghiWPerM2())
            .put("expected_kw", record.expectedKw())
            .put("steered", record.steered());
    return record.operation() == SlotRecord.Operation.NORMAL
        ? json
        : json.put("operation", record.operation());
  }

  private static String checksum(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
