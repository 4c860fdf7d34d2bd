package io.flexpool.simulator.study;

import io.flexpool.message.Feedback;
import io.flexpool.planner.load.DayKinds;
import io.flexpool.planner.load.FeedbackLoop;
import io.flexpool.planner.load.LoadForecaster;
import io.flexpool.planner.load.LoadOutlook;
import io.flexpool.planner.load.LoadReading;
import io.flexpool.planner.load.LoadRecord;
import io.flexpool.planner.load.LoadScreening;
import io.flexpool.planner.load.PoolPart;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.simulator.house.House;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The load of a study's grid or of one of its stations, as the service would measure, forecast and
 * hold it.
 */
final class MeteredLoad {
  private final @Nullable String station;
  private final List<Participant> members;
  private final Series otherKw;
  private final double[] measuredKw;
  private final List<LoadReading> readings = new ArrayList<>();
  private final Map<LocalDay, Optional<LoadOutlook>> outlooks = new HashMap<>();
  private PoolPart part;
  private Optional<LoadForecaster> forecaster = Optional.empty();
  private FeedbackLoop loop = FeedbackLoop.IDLE;
  private FeedbackLoop sent = FeedbackLoop.IDLE;

  /** {@code otherKw} is all but the members, from the first day of learning to the study's end. */
  MeteredLoad(@Nullable String station, List<Participant> members, Series otherKw, Instant joined) {
    this.station = station;
    this.members = members;
    this.otherKw = otherKw;
    PoolPart learned =
        PoolPart.unknown(otherKw.size())
            .with(
                0,
                slot(joined),
                t ->
                    members.stream()
                        .map(each -> new PoolPart.Home(each.learningKw(t), Double.NaN, 0, false))
                        .toList());
    this.part = learned;
    this.measuredKw =
        SlotValues.generate(
                otherKw.size(), t -> otherKw.values().get(t) + learned.reportedKw().get(t))
            .toArray();
  }

  /** Reads the meter once the homes have run the step that began at a time. */
  void read(Instant start) {
    readings.add(new LoadReading(start, otherKw.at(start) + sum(each -> each.asset.powerKw())));
    readings.removeIf(each -> each.time().isBefore(FeedbackLoop.needsReadingsFrom(start)));
    if (slot(start.plus(House.STEP)) > slot(start)) {
      measuredKw[slot(start)] = otherKw.at(start) + sum(each -> each.powerKw);
    }
  }

  /** Takes the reports on a slot. */
  void learn(Instant start, Function<Participant, PoolPart.Home> report) {
    if (Double.isNaN(part.reports().get(slot(start)))) {
      part = part.with(slot(start), slot(start) + 1, t -> members.stream().map(report).toList());
    }
    outlooks.clear();
  }

  /** {@code weather} is what has been forecast, up to the end of {@code lastDay}. */
  void fitIfDue(Instant now, LocalDay lastDay, Supplier<Weather> weather, DayKinds kinds) {
    if (forecaster.filter(fitted -> fitted.isFresh(lastDay, now)).isEmpty()) {
      forecaster =
          LoadForecaster.fit(lastDay, past(otherKw.start(), lastDay), weather.get(), kinds, now);
    }
  }

  /** {@code current} says whether feedback can step in. */
  Optional<LoadOutlook> outlook(LocalDay day, SlotValues homesKw, boolean current) {
    return outlooks.computeIfAbsent(
        day,
        unused ->
            forecaster.flatMap(
                fitted ->
                    fitted.outlook(
                        day,
                        past(day.plusDays(-LoadForecaster.RECENT_DAYS).start(), day),
                        homesKw,
                        current)));
  }

  /** Answers the latest reading. */
  void feedBack(FeedbackLoop.Target target, Instant now, Predicate<Participant> hears) {
    loop = loop.after(readings, target, now);
    if (loop.isNewsAfter(sent)) {
      sent = loop;
      Feedback feedback = loop.toFeedback(station, now);
      members.stream().filter(hears).forEach(each -> each.agent.onFeedback(feedback));
    }
  }

  Series measuredKw() {
    return new Series(otherKw.start(), SlotValues.of(measuredKw));
  }

  private LoadRecord past(Instant from, LocalDay last) {
    int slots = Slots.index(from, last.end());
    UnaryOperator<SlotValues> cut = values -> values.window(slot(from), slots);
    return new LoadRecord(
        from,
        new LoadScreening(measuredKw().window(from, slots)).goodKw().values(),
        new PoolPart(
            cut.apply(part.reports()), cut.apply(part.reportedKw()), cut.apply(part.effectKw())));
  }

  /** A recording's gap counts for nothing. */
  private double sum(ToDoubleFunction<Participant> kw) {
    return members.stream().mapToDouble(kw).filter(Double::isFinite).sum();
  }

  private int slot(Instant time) {
    return Slots.index(otherKw.start(), time);
  }
}
