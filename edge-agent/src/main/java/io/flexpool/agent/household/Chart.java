package io.flexpool.agent.household;

import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.json.JsonBuilder;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws the day: the room within its band, over the times that are steered. */
final class Chart {
  private static final int LEFT = 30;
  private static final int RIGHT = 328;
  private static final int TOP = 8;
  private static final int BOTTOM = 160;

  private final Overview view;
  private final List<ComfortBand> bands;
  private final double lowC;
  private final double highC;
  private final StringBuilder svg = new StringBuilder();

  private Chart(Overview view) {
    this.view = view;
    this.bands =
        IntStream.range(0, view.day().slots())
            .mapToObj(
                t ->
                    view.building()
                        .bandAt(LocalTime.ofInstant(view.day().slotStart(t), view.day().zone())))
            .toList();
    DoubleSummaryStatistics range =
        DoubleStream.concat(
                bands.stream().flatMapToDouble(band -> DoubleStream.of(band.minC(), band.maxC())),
                DoubleStream.concat(
                    view.today().stream().mapToDouble(SlotRecord::indoorC),
                    DoubleStream.of(view.indoorC())))
            .filter(Double::isFinite)
            .summaryStatistics();
    this.lowC = Math.floor(range.getMin() - 0.5);
    this.highC = Math.ceil(range.getMax() + 0.5);
  }

  static String svg(Overview view, Language language) {
    Chart chart = new Chart(view);
    chart.drawBands();
    for (Overview.Period period : view.periods()) {
      chart.add(
          "<rect class='%s' x='%s' y='%s' width='%s' height='%s'/>",
          JsonBuilder.label(period.change()),
          chart.x(period.start()),
          TOP,
          chart.x(period.end()) - chart.x(period.start()),
          BOTTOM - TOP);
    }
    chart.drawAxes();
    chart.drawRoom();
    return "<svg viewBox='0 0 344 182' role='img' aria-label=\""
        + language.say("today.chart")
        + "\">"
        + chart.svg
        + "</svg>";
  }

  private void drawBands() {
    for (int first = 0, t = 1; t <= bands.size(); t++) {
      ComfortBand band = bands.get(first);
      if (t == bands.size() || !bands.get(t).equals(band)) {
        long left = x(view.day().slotStart(first));
        add(
            "<rect class='band' x='%s' y='%s' width='%s' height='%s'/>",
            left,
            y(band.maxC()),
            x(view.day().slotStart(t)) - left,
            y(band.minC()) - y(band.maxC()));
        first = t;
      }
    }
  }

  private void drawAxes() {
    for (int c = (int) lowC; c <= highC; c += (int) Math.ceil((highC - lowC) / 7)) {
      add(
          "<path class='grid' d='M%s %sH%s'/><text x='%s' y='%s' text-anchor='end'>%s°</text>",
          LEFT, y(c), RIGHT, LEFT - 4, y(c) + 4, c);
    }
    for (int hour = 0; hour <= 24; hour += 6) {
      add(
          "<text x='%s' y='%s' text-anchor='middle'>%s:00</text>",
          x(hour == 24 ? view.day().end() : view.day().at(LocalTime.of(hour, 0))),
          BOTTOM + 16,
          hour);
    }
    add("<path class='now' d='M%s %sV%s'/>", x(view.now()), TOP, BOTTOM);
  }

  private void drawRoom() {
    StringBuilder path = new StringBuilder();
    Instant next = Instant.MIN;
    for (SlotRecord slot : view.today()) {
      if (!Double.isNaN(slot.indoorC())) {
        path.append(slot.start().equals(next) ? 'L' : 'M')
            .append(x(slot.start()))
            .append(' ')
            .append(y(slot.indoorC()));
        next = Slots.plus(slot.start(), 1);
      }
    }
    add("<path class='room' d='%s'/>", path);
    if (!Double.isNaN(view.indoorC())) {
      add("<circle cx='%s' cy='%s' r='4'/>", x(view.now()), y(view.indoorC()));
    }
  }

  private long x(Instant time) {
    double share =
        Duration.between(view.day().start(), time).toSeconds()
            / ((double) view.day().slots() * Slots.SECONDS);
    return Math.round(LEFT + share * (RIGHT - LEFT));
  }

  private long y(double roomC) {
    return Math.round(BOTTOM - (roomC - lowC) / (highC - lowC) * (BOTTOM - TOP));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values));
  }
}
