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
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The charts of one run, as HTML. */
final class Charts {
  private static final int WIDTH = 900;
  private static final int HEIGHT = 220;
  private static final int LEFT = 50;

  private static final String GREY = "#8b9aa0";
  private static final String GREEN = "#0b7a75";
  private static final String ORANGE = "#c26a12";
  private static final String BLUE = "#2b62c4";

  private record Line(String label, String colour, SlotValues values) {}

  private Charts() {}

  static String of(StudyResult result) {
    Scenario scenario = result.setting().scenario();
    Demand demand = result.demand();
    SlotValues pressure = demand.pressure();
    int hardest =
        IntStream.range(0, scenario.days())
            .boxed()
            .max(Comparator.comparingDouble(day -> demand.on(day, pressure).max()))
            .orElseThrow();
    LocalDay day = scenario.day(hardest);
    IntFunction<String> clock =
        t -> t % 12 == 0 ? LocalTime.ofInstant(day.slotStart(t), day.zone()).toString() : "";
    IntFunction<String> dates =
        index ->
            index % (1 + scenario.days() / 8) == 0 ? scenario.day(index).date().toString() : "";
    UnaryOperator<SlotValues> thatDay = values -> demand.on(hardest, values);
    List<Line> heatPumps =
        List.of(
            new Line("unsteered", GREY, thatDay.apply(demand.twinKw())),
            new Line("steered", GREEN, thatDay.apply(result.powerKw())));
    List<Line> byDay =
        List.of(
            new Line(
                "against the twins",
                GREEN,
                result.byDay().map(value -> Double.isNaN(value) ? 0 : value)));

    String charts =
        switch (scenario.objective()) {
          case PEAK ->
              chart(
                      "The highest load of each day, in kW",
                      List.of(
                          new Line("unsteered", GREY, peaks(demand, demand.loadKw())),
                          new Line("steered", GREEN, peaks(demand, result.actualLoadKw()))),
                      dates)
                  + chart(
                      "The whole load on its highest day, " + day.date() + ", in kW",
                      List.of(
                          new Line("unsteered", GREY, thatDay.apply(demand.loadKw())),
                          new Line("steered", GREEN, thatDay.apply(result.actualLoadKw()))),
                      clock);
          case COST ->
              chart(
                      "The saving on energy of each day, in " + demand.contract().currency(),
                      byDay,
                      dates)
                  + chart(
                      "The price on its highest day, "
                          + day.date()
                          + ", in "
                          + demand.contract().currency()
                          + " per MWh",
                      List.of(new Line("without the fee", ORANGE, thatDay.apply(pressure))),
                      clock)
                  + chart("The heat pumps on that day, in kW", heatPumps, clock);
          case SELF_CONSUMPTION ->
              chart(
                      "The share of each day's production that was used",
                      List.of(new Line("steered", GREEN, byDay.get(0).values)),
                      dates)
                  + chart(
                      "The heat pumps on the sunniest day, " + day.date() + ", in kW",
                      Stream.concat(
                              Stream.of(new Line("production", ORANGE, thatDay.apply(pressure))),
                              heatPumps.stream())
                          .toList(),
                      clock);
        };
    SlotValues committedKw = thatDay.apply(SlotValues.of(result.trace().committedKw));
    return committedKw.absoluteKwh() == 0
        ? charts
        : charts
            + chart(
                "The change of the heat pumps' power on that day, in kW",
                List.of(
                    new Line("given, against the twins", BLUE, thatDay.apply(result.effectKw())),
                    new Line(
                        "planned the day before",
                        GREY,
                        thatDay.apply(SlotValues.of(result.trace().plannedKw))),
                    new Line("firm part", GREEN, committedKw)),
                clock);
  }

  private static SlotValues peaks(Demand demand, SlotValues kw) {
    return SlotValues.generate(demand.scenario().days(), day -> demand.on(day, kw).max());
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

    StringBuilder svg = new StringBuilder("<figure><h3>" + title + "</h3><p>");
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
    return svg + "</svg></figure>";
  }
}
