package io.flexpool.simulator.study;

import io.flexpool.json.JsonBuilder;
import io.flexpool.series.SlotValues;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The runs of one study: each strategy on each seed. The first strategy is the one that the study
 * is about.
 */
record Comparison(List<Summary> runs) {
  /** A figure over the seeds of one strategy. */
  record Spread(Figure figure, DoubleSummaryStatistics values) {
    String mean() {
      return (figure.number(values.getAverage()) + " " + figure.unit()).strip();
    }

    /** Empty where all seeds agree. */
    String range() {
      String lowest = figure.number(values.getMin());
      String highest = figure.number(values.getMax());
      return lowest.equals(highest) ? "" : lowest + " to " + highest;
    }
  }

  /** One figure, for each strategy that it applies to. */
  record Line(String key, String label, List<Optional<Spread>> byStrategy) {}

  /** A section's lines, of which it has at least one. */
  record Table(String title, String about, List<Line> lines) {}

  List<Setting.Strategy> strategies() {
    return runs.stream().map(Summary::strategy).distinct().toList();
  }

  List<Long> seeds() {
    return runs.stream().map(Summary::seed).distinct().toList();
  }

  /** Empty if the figure applies to none of the strategy's runs. */
  Optional<Spread> spread(Setting.Strategy strategy, String key) {
    List<Figure> figures =
        runsOf(strategy)
            .flatMap(Summary::figures)
            .filter(figure -> figure.key().equals(key) && Double.isFinite(figure.value()))
            .toList();
    return figures.stream()
        .max(Comparator.comparing(Figure::shown))
        .map(
            figure ->
                new Spread(
                    figure, figures.stream().mapToDouble(Figure::value).summaryStatistics()));
  }

  /** Only what applies to some strategy. */
  List<Table> tables() {
    Map<String, List<Figure.Section>> byTitle =
        runs.stream()
            .flatMap(run -> run.sections().stream())
            .collect(
                Collectors.groupingBy(
                    Figure.Section::title, LinkedHashMap::new, Collectors.toList()));
    return byTitle.values().stream()
        .map(this::table)
        .filter(table -> !table.lines.isEmpty())
        .toList();
  }

  /** One run is written as it is. Of several, the first strategy's means stand at the top. */
  JsonBuilder toJson() {
    if (runs.size() == 1) {
      return runs.get(0).toJson();
    }
    return means(strategies().get(0))
        .put("strategies", strategies(), this::means)
        .put("runs", runs, Summary::toJson);
  }

  private JsonBuilder means(Setting.Strategy strategy) {
    List<Summary> own = runsOf(strategy).toList();
    Summary first = own.get(0);
    JsonBuilder json =
        new JsonBuilder()
            .put("study", first.title())
            .put("strategy", strategy)
            .put("seed", first.seed())
            .put("seeds", own.size());
    JsonBuilder ranges = new JsonBuilder();
    for (String key : first.figures().map(Figure::key).toList()) {
      Optional<DoubleSummaryStatistics> values = spread(strategy, key).map(Spread::values);
      json.put(key, values.map(DoubleSummaryStatistics::getAverage).orElse(Double.NaN));
      values.ifPresent(
          known ->
              ranges.put(
                  key, new JsonBuilder().put("min", known.getMin()).put("max", known.getMax())));
    }
    return json.put("ranges", ranges)
        .put(
            "by_day",
            SlotValues.generate(
                first.byDay().size(),
                day ->
                    own.stream().mapToDouble(run -> run.byDay().get(day)).average().orElseThrow()));
  }

  private Table table(List<Figure.Section> ofRuns) {
    Map<String, String> labels = new LinkedHashMap<>();
    ofRuns.stream()
        .flatMap(section -> section.figures().stream())
        .filter(Figure::shown)
        .forEach(figure -> labels.put(figure.key(), figure.label()));
    return new Table(
        ofRuns.get(0).title(),
        ofRuns.get(0).about(),
        labels.entrySet().stream()
            .map(
                entry ->
                    new Line(
                        entry.getKey(),
                        entry.getValue(),
                        strategies().stream()
                            .map(
                                strategy ->
                                    spread(strategy, entry.getKey())
                                        .filter(spread -> spread.figure.shown()))
                            .toList()))
            .toList());
  }

  private Stream<Summary> runsOf(Setting.Strategy strategy) {
    return runs.stream().filter(run -> run.strategy() == strategy);
  }
}
