package io.flexpool.reading;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.table.FileContent;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Rewrites a reply of Energy-Charts' {@code /price} as a plain table. */
final class EnergyChartsReply {

  private static final int MAX_VALUES = 400_000;

  private double[] seconds = {};
  private double[] prices = {};
  private String unit = "";
  private String licence = "";

  private EnergyChartsReply() {}

  static Optional<PlainTable> recognise(FileContent file) {
    String head = file.head(4096).strip();
    if (!head.startsWith("{")
        || Stream.of("\"unix_seconds\"", "\"license_info\"", "\"price\"")
            .noneMatch(head::contains)) {
      return Optional.empty();
    }
    return Optional.of(JsonText.parse(file, new EnergyChartsReply()::read));
  }

  private PlainTable read(JsonParser json) throws IOException {
    json.nextToken();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      json.nextToken();
      switch (name) {
        case "unix_seconds" -> seconds = numbers(json, name);
        case "price" -> prices = numbers(json, name);
        case "unit" -> unit = text(json, name);
        case "license_info" -> licence = text(json, name);
        default -> {}
      }
      json.skipChildren();
    }
    if (seconds.length == 0 || prices.length == 0) {
      throw new BadInputException(
          Fault.MISSING_DATA, "holds no prices: unix_seconds and price must both have values");
    }
    Checks.length("price", prices.length, seconds.length, seconds.length);
    Arrays.stream(seconds).forEach(second -> Checks.within("unix_seconds", second, 4e7, 5.6e9));
    return PlainTable.ofPrices(
        unit, prices, i -> Instant.ofEpochSecond((long) seconds[i]), licence);
  }

  private static String text(JsonParser json, String name) throws IOException {
    String text = json.currentToken() == JsonToken.VALUE_STRING ? json.getText() : "";
    Checks.length(name, text.length(), 0, DayAheadPrices.MAX_LICENCE_CHARS);
    return text;
  }

  private static double[] numbers(JsonParser json, String name) throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    if (json.currentToken() != JsonToken.VALUE_NULL) {
      Checks.require(
          json.currentToken() == JsonToken.START_ARRAY, name + " must be a list of numbers");
      for (int count = 1; json.nextToken() != JsonToken.END_ARRAY; count++) {
        Checks.length(name, count, 0, MAX_VALUES);
        boolean missing = json.currentToken() == JsonToken.VALUE_NULL;
        Checks.require(
            missing || json.currentToken().isNumeric(), name + " must be a list of numbers");
        numbers.add(missing ? Double.NaN : json.getDoubleValue());
      }
    }
    return numbers.build().toArray();
  }
}
