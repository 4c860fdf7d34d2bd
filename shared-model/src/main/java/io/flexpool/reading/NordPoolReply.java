package io.flexpool.reading;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.Unit;
import io.flexpool.table.FileContent;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Rewrites the JSON of Nord Pool's day-ahead prices as one table for each area. */
final class NordPoolReply {
  private static final int MAX_AREAS = 100;

  private final DocumentSeries series = new DocumentSeries();
  private String currency = "";

  private NordPoolReply() {}

  static Optional<List<PlainTable>> recognise(FileContent file) {
    String head = file.head(4096).strip();
    return head.startsWith("{")
            && Stream.of("\"deliveryDateCET\"", "\"entryPerArea\"").anyMatch(head::contains)
        ? Optional.of(JsonText.parse(file, new NordPoolReply()::read))
        : Optional.empty();
  }

  private List<PlainTable> read(JsonParser json) throws IOException {
    json.nextToken();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      json.nextToken();
      if (name.equals("currency")) {
        currency = json.getValueAsString("");
      } else if (name.equals("multiAreaEntries") || name.equals("multiIndexEntries")) {
        Checks.require(json.currentToken() == JsonToken.START_ARRAY, name + " must be a list");
        for (int i = 0; json.nextToken() != JsonToken.END_ARRAY; i++) {
          try {
            readEntry(json);
          } catch (BadInputException e) {
            throw e.in(name + "[" + i + "]");
          }
        }
      }
      json.skipChildren();
    }
    if (series.names().isEmpty()) {
      throw new BadInputException(Fault.MISSING_DATA, "holds no prices in multiAreaEntries");
    }
    String unit = currency + "/MWh";
    Checks.require(
        currency.matches("[A-Z]{3}") && Unit.named(unit).isPresent(),
        "currency must be a code such as EUR, not " + Text.quote(currency));
    return series.names().stream()
        .map(
            area ->
                series.table(
                    area,
                    new DocumentSeries.Meaning(area + " price (" + unit + ")", 1, false),
                    null))
        .toList();
  }

  private void readEntry(JsonParser json) throws IOException {
    Checks.require(json.currentToken() == JsonToken.START_OBJECT, "must be an object");
    NamedTexts times = new NamedTexts();
    Map<String, Double> prices = Map.of();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      json.nextToken();
      switch (name) {
        case "deliveryStart", "deliveryEnd" -> times.put(name, json.getValueAsString(""));
        case "entryPerArea" -> prices = readPrices(json);
        default -> {}
      }
      json.skipChildren();
    }
    long start = times.takeTime("deliveryStart").getEpochSecond();
    long end = times.takeTime("deliveryEnd").getEpochSecond();
    prices.forEach((area, price) -> series.add(area, start, end - start, price));
  }

  private static Map<String, Double> readPrices(JsonParser json) throws IOException {
    Checks.require(json.currentToken() == JsonToken.START_OBJECT, "entryPerArea must be an object");
    Map<String, Double> prices = new LinkedHashMap<>();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String area = json.currentName();
      if (json.nextToken() != JsonToken.VALUE_NULL) {
        Checks.require(
            json.currentToken().isNumeric(),
            "entryPerArea must hold a price for each area; volumes are not read");
        prices.put(area, json.getDoubleValue());
        Checks.length("entryPerArea", prices.size(), 0, MAX_AREAS);
      }
    }
    return prices;
  }
}
