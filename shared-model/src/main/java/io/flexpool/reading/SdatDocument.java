package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.FileContent;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Rewrites Swiss metered data (SDAT-CH, ebIX E66) as one table for each metering point and
 * direction.
 */
final class SdatDocument {
  private static final Map<String, Integer> UNIT_SECONDS = Map.of("MIN", 60, "HUR", 3600);

  /** The UN/ECE codes of active energy, and their kWh. Reactive energy is left out. */
  private static final Map<String, Double> ENERGY_UNITS =
      Map.of("WHR", 1e-3, "KWH", 1.0, "MWH", 1e3);

  private static final String ACTIVE_ENERGY = "8716867000030";
  private static final String CANCELLATION = "1";

  private final DocumentSeries series = new DocumentSeries();
  private final NamedTexts fields = new NamedTexts();

  /** Of the part in hand, by position. */
  private final Map<Integer, Double> volumes = new TreeMap<>();

  private Instant issuedAt = Instant.EPOCH;

  private SdatDocument() {}

  static Optional<List<PlainTable>> recognise(FileContent file) {
    if (!XmlText.mentions(file, "MeteredData")) {
      return Optional.empty();
    }
    SdatDocument document = new SdatDocument();
    XmlText.parse(file, document::end);
    if (document.series.names().isEmpty()) {
      throw new BadInputException(
          Fault.MISSING_DATA, "holds no MeteringData with active energy, such as in KWH");
    }
    return Optional.of(
        document.series.names().stream()
            .map(
                name ->
                    document.series.table(
                        name,
                        new DocumentSeries.Meaning(name + " (kW)", 1, true),
                        document.issuedAt))
            .toList());
  }

  private void end(XmlText.Element element) {
    String name = element.name();
    switch (element.parent() + "/" + name) {
      case "InstanceDocument/Creation" -> {
        fields.put(name, element.text());
        issuedAt = fields.takeTime(name);
      }
      case "InstanceDocument/Status" ->
          Checks.require(
              !element.text().equals(CANCELLATION),
              "cancels earlier data, and holds none; leave both files out");
      case "Interval/StartDateTime",
          "Interval/EndDateTime",
          "Resolution/Resolution",
          "Resolution/Unit",
          "Product/MeasureUnit",
          "Position/Sequence",
          "Observation/Volume" ->
          fields.put(name, element.text());
      case "Product/ID", "ID/ebIXCode", "ID/VSENationalCode" -> {
        if (!element.text().isEmpty()) {
          fields.put("product", element.text());
        }
      }
      case "ConsumptionMeteringPoint/VSENationalID" ->
          fields.put("point", "Consumption " + element.text());
      case "ProductionMeteringPoint/VSENationalID" ->
          fields.put("point", "Production " + element.text());
      case "ExchangeMeteringPoint/VSENationalID" ->
          fields.put("point", "Exchange " + element.text());
      case "MeteringData/Observation" -> {
        int position = (int) Checks.within("Sequence", fields.takeNumber("Sequence"), 1, 40_000);
        Checks.require(
            volumes.put(position, fields.takeNumber("Volume")) == null,
            "Sequence " + position + " occurs twice");
      }
      default -> {
        if (name.equals("MeteringData")) {
          endPart();
          volumes.clear();
          fields.clear();
        }
      }
    }
  }

  private void endPart() {
    Double kwh = ENERGY_UNITS.get(fields.take("MeasureUnit").toUpperCase(Locale.ROOT));
    if (kwh == null) {
      return;
    }
    String unit = fields.take("Unit");
    Checks.require(
        UNIT_SECONDS.containsKey(unit),
        "the resolution's Unit must be MIN or HUR, not " + Text.quote(unit));
    long step =
        Math.round(Checks.within("Resolution", fields.takeNumber("Resolution"), 1, 60))
            * UNIT_SECONDS.getOrDefault(unit, 0);
    long start = fields.takeTime("StartDateTime").getEpochSecond();
    long end = fields.takeTime("EndDateTime").getEpochSecond();
    // An energy community's members get their own share and the grid's as further products.
    String product = fields.or("product", ACTIVE_ENERGY);
    String name =
        fields.or("point", "Energy") + (product.equals(ACTIVE_ENERGY) ? "" : " product " + product);
    volumes.forEach(
        (position, volume) -> {
          Checks.require(
              start + position * step <= end,
              "Sequence " + position + " lies past the EndDateTime");
          series.add(name, start + (position - 1) * step, step, volume * kwh);
        });
  }
}
