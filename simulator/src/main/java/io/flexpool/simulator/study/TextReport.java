package io.flexpool.simulator.study;

import io.flexpool.json.JsonBuilder;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;

/** A study's figures for a terminal. */
final class TextReport {
  private static final String LABEL = "  %-44s";

  private TextReport() {}

  static void print(Comparison comparison, Assumptions assumptions, PrintWriter out) {
    List<Long> seeds = comparison.seeds();
    out.println("\n" + comparison.runs().get(0).title());
    if (seeds.size() > 1) {
      out.println(
          "Means of the seeds %s to %s, with their ranges."
              .formatted(seeds.get(0), seeds.get(seeds.size() - 1)));
    }
    assumptions.caution().ifPresent(out::println);
    List<Comparison.Table> tables = comparison.tables();
    int width =
        2
            + tables.stream()
                .flatMap(table -> table.lines().stream())
                .flatMap(line -> cells(line).stream())
                .mapToInt(String::length)
                .reduce(10, Math::max);
    List<String> strategies = comparison.strategies().stream().map(JsonBuilder::label).toList();
    for (Comparison.Table table : tables) {
      out.println(
          "\n"
              + row(
                  "%-46s".formatted(table.title()),
                  strategies.size() > 1 ? strategies : List.of(),
                  width));
      table
          .lines()
          .forEach(line -> out.println(row(LABEL.formatted(line.label()), cells(line), width)));
      if (table.lines().stream().anyMatch(line -> line.key().equals(BusinessCase.NET))) {
        assumptions.ofTheAnswer().forEach(sentence -> out.println("  " + sentence));
      }
    }
  }

  private static List<String> cells(Comparison.Line line) {
    return line.byStrategy().stream()
        .map(
            cell ->
                cell.map(
                        spread ->
                            spread.mean()
                                + (spread.range().isEmpty() ? "" : " (" + spread.range() + ")"))
                    .orElse("-"))
        .toList();
  }

  private static String row(String label, List<String> cells, int width) {
    return cells.stream()
        .map(cell -> cell + " ".repeat(width - cell.length()))
        .collect(Collectors.joining("", label, ""))
        .stripTrailing();
  }
}
