package io.flexpool.simulator.study;

import io.flexpool.input.Text;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import java.time.LocalTime;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One page that needs nothing else. It holds numbers and our own words, and no text of the user's.
 */
final class HtmlReport {
  private static final int WIDTH = 900;
  private static final int HEIGHT = 220;
  private static final int LEFT = 50;
  private static final String STYLE =
      """
      body { font: 15px/1.45 system-ui, sans-serif; color: #17252a; max-width: 960px; margin: 2rem auto; padding: 0 1rem }
      h2 { font-size: 1rem; margin: 2rem 0 .2rem } p { color: #5d6f76; margin: 0 }
      .figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(200px, 1fr)); gap: .7rem; margin-top: .5rem }
      .figures div { background: #f4f6f7; border-radius: 8px; padding: .6rem .9rem } b { font-size: 1.4rem }
      svg { width: 100% } text { font-size: 12px; fill: #5d6f76 } line { stroke: #e0e6e8 } path { fill: none; stroke-width: 2 }
      """;

  private record Line(String label, String colour, SlotValues values) {}

  private HtmlReport() {}

  static String of(StudyResult studyResult) {
    Scenario scenario = studyResult.setting().scenario();
    Demand demand = studyResult.demand();
    Trace trace = studyResult.trace();
    SlotValues demandKw = demand.pressure();
    int hardest =
        IntStream.range(0, scenario.days())
            .boxed()
            .max(Comparator.comparingDouble(day -> demand.on(day, demandKw).max()))
            .orElseThrow();
    LocalDay day = scenario.day(hardest);
    IntFunction<String> clock =
        t -> t % 12 == 0 ? LocalTime.ofInstant(day.slotStart(t), day.zone()).toString() : "";
    List<Line> power =
        demand.isPeak()
            ? List.of(
                new Line("without flexibility", "#8b9aa0", demand.on(hardest, demand.loadKw())),
                new Line("measured", "#0b7a75", demand.on(hardest, studyResult.actualLoadKw())))
            : List.of(
                new Line(
                    demand.isCost() ? "price per MWh" : "production",
                    "#c26a12",
                    demand.on(hardest, demandKw)),
                new Line("without flexibility", "#8b9aa0", demand.on(hardest, demand.twinKw())),
                new Line("measured", "#0b7a75", demand.on(hardest, studyResult.powerKw())));
    return "<!doctype html>\n"
        + "<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\""
        + " content=\"width=device-width\"><title>flexpool study</title><style>"
        + STYLE
        + "</style><h1>flexpool study</h1><p>"
        + studyResult.title()
        + "</p>"
        + studyResult.sections().stream().map(HtmlReport::section).collect(Collectors.joining())
        + chart(
            demand.isPeak()
                ? "Peak cut by day, kW"
                : demand.isCost() ? "Saving by day" : "Share of the production used, by day",
            List.of(
                new Line(
                    "measured",
                    "#0b7a75",
                    studyResult.byDay().map(value -> Double.isNaN(value) ? 0 : value))),
            index ->
                index % (1 + scenario.days() / 8) == 0 ? scenario.day(index).date().toString() : "")
        + chart("The most demanding day, " + day.date() + ", kW", power, clock)
        + chart(
            "Offsets on that day, kW",
            List.of(
                new Line(
                    "given, against the twins",
                    "#2b62c4",
                    demand.on(hardest, studyResult.effectKw())),
                new Line(
                    "planned the day before",
                    "#8b9aa0",
                    demand.on(hardest, SlotValues.of(trace.plannedKw))),
                new Line(
                    "committed", "#0b7a75", demand.on(hardest, SlotValues.of(trace.committedKw)))),
            clock)
        + "</html>\n";
  }

  private static String section(StudyResult.Section section) {
    return section.figures().stream()
        .map(figure -> "<div><p>" + figure.label() + "</p><b>" + figure.text() + "</b></div>")
        .collect(
            Collectors.joining(
                "", "<h2>" + section.title() + "</h2><div class=\"figures\">", "</div>"));
  }

  private static String chart(String title, List<Line> lines, IntFunction<String> labelOf) {
    double lowest =
        Math.min(0, lines.stream().flatMapToDouble(line -> line.values.stream()).min().orElse(0));
    double highest =
        Math.max(
            lowest + 1e-3, lines.stream().mapToDouble(line -> line.values.max()).max().orElse(0));
    double decade = Math.pow(10, Math.floor(Math.log10((highest - lowest) / 5)));
    double step =
        DoubleStream.of(1, 2, 5, 10)
            .map(factor -> factor * decade)
            .filter(each -> each >= (highest - lowest) / 5)
            .findFirst()
            .orElse(10 * decade);
    long bottom = (long) Math.floor(lowest / step);
    long top = (long) Math.ceil(highest / step);
    int size = lines.get(0).values.size();
    IntFunction<String> x = t -> Text.fixed(LEFT + (WIDTH - LEFT) * (double) t / size, 1);
    DoubleFunction<String> y =
        value -> Text.fixed(10 + HEIGHT * (top - value / step) / (top - bottom), 1);

    StringBuilder svg = new StringBuilder("<h2>" + title + "</h2><p>");
    lines.forEach(
        line ->
            svg.append(
                "<span style=\"color:%s\">&#9632;</span> %s &nbsp; "
                    .formatted(line.colour, line.label)));
    svg.append(
        "</p><svg role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %s %s\">"
            .formatted(title, WIDTH, HEIGHT + 34));
    for (long tick = bottom; tick <= top; tick++) {
      svg.append(
          "<line x1=\"%s\" x2=\"%s\" y1=\"%s\" y2=\"%<s\"/><text x=\"%s\" y=\"%3$s\" dy=\"4\" text-anchor=\"end\">%s</text>"
              .formatted(LEFT, WIDTH, y.apply(tick * step), LEFT - 8, Text.number(tick * step)));
    }
    IntStream.range(0, size)
        .filter(t -> !labelOf.apply(t).isEmpty() && t < 0.92 * size)
        .forEach(
            t ->
                svg.append(
                    "<text x=\"%s\" y=\"%s\">%s</text>"
                        .formatted(x.apply(t), HEIGHT + 30, labelOf.apply(t))));
    for (Line line : lines) {
      String path =
          IntStream.range(0, size)
              .mapToObj(t -> "V" + y.apply(line.values.get(t)) + "H" + x.apply(t + 1))
              .collect(Collectors.joining());
      svg.append(
          "<path stroke=\"%s\" d=\"M%s %s%s\"/>"
              .formatted(line.colour, LEFT, y.apply(line.values.get(0)), path));
    }
    return svg + "</svg>";
  }
}
