package io.flexpool.series;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A series that a file offers: a column, or one entity's rows in a long table.
 *
 * @param titles its header cells from top to bottom
 * @param entity empty in a wide table
 */
record Column(int index, List<String> titles, String entity) {
  private static final int MAX_LISTED = 12;

  /** What other programs call our quantities. */
  private static final Map<String, Pattern> ALIASES =
      Map.of(
          "outdoor_c",
          Pattern.compile(
              "outdoor|outside|aussen|außen|ambient|ext[eé]rieur|temperature_2m|t2m|temp_air|dry.?bulb"),
          "indoor_c",
          Pattern.compile("indoor|inside|room|raum|innen|int[eé]rieur"),
          "ghi_w_m2",
          Pattern.compile("ghi|global|shortwave|g\\(h\\)"),
          "dhi_w_m2",
          Pattern.compile("dhi|diffus"),
          "offset_kw",
          Pattern.compile("offset"),
          "price",
          Pattern.compile("price|preis|prix|prijs|pris"));

  String name() {
    return titles.isEmpty() ? "column " + (index + 1) : String.join(" ", titles);
  }

  Optional<Unit> unit() {
    return IntStream.iterate(titles.size() - 1, i -> i >= 0, i -> i - 1)
        .boxed()
        .flatMap(i -> Unit.in(titles.get(i)).stream())
        .findFirst();
  }

  boolean isNamed(String text) {
    return titles.stream().anyMatch(title -> plain(title).equals(plain(text)))
        || plain(name()).equals(plain(text));
  }

  /** The one column whose header holds {@code part}. */
  static Column matching(List<Column> all, String part) {
    List<Column> exact = all.stream().filter(column -> column.isNamed(part)).toList();
    List<Column> found =
        exact.isEmpty()
            ? all.stream().filter(column -> plain(column.name()).contains(plain(part))).toList()
            : exact;
    if (found.size() != 1) {
      throw unclear(
          "--column "
              + Text.quote(part)
              + (found.isEmpty() ? " matches none of" : " matches several"),
          found.isEmpty() ? all : found);
    }
    return found.get(0);
  }

  /** The columns that may hold a quantity: by our name, else by a usual one, else by unit. */
  static List<Column> candidates(List<Column> all, Quantity quantity, boolean required) {
    List<Column> exact = all.stream().filter(column -> column.isNamed(quantity.column())).toList();
    if (!exact.isEmpty()) {
      return exact;
    }
    List<Column> fitting =
        all.stream()
            .filter(
                column ->
                    column.unit().map(unit -> unit.measure == quantity.measure()).orElse(true))
            .toList();
    List<Column> aliased =
        fitting.stream().filter(column -> column.isAliasOf(quantity.column())).toList();
    if (!aliased.isEmpty() || !required) {
      return aliased;
    }
    List<Column> free =
        fitting.stream()
            .filter(
                column ->
                    ALIASES.keySet().stream()
                        .filter(name -> !name.equals("price"))
                        .noneMatch(column::isAliasOf))
            .toList();
    List<Column> withUnit = free.stream().filter(column -> column.unit().isPresent()).toList();
    return withUnit.isEmpty() ? free : withUnit;
  }

  static BadInputException unclear(String reason, List<Column> columns) {
    return new BadInputException(
        Fault.MALFORMED,
        reason
            + ": "
            + columns.stream()
                .limit(MAX_LISTED)
                .map(column -> Text.quote(column.name()))
                .collect(Collectors.joining(", "))
            + (columns.size() > MAX_LISTED
                ? " and " + (columns.size() - MAX_LISTED) + " more"
                : ""));
  }

  private boolean isAliasOf(String quantity) {
    Pattern alias = ALIASES.get(quantity);
    return alias != null && alias.matcher(plain(name())).find();
  }

  private static String plain(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("\\s+", " ")
        .strip();
  }
}
