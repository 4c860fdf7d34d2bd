package io.flexpool.service.load;

import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Message;
import io.flexpool.planner.diary.ControlGroup;
import io.flexpool.planner.load.FeedbackLoop;
import io.flexpool.planner.load.HoldingLine;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.LoadId;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.service.storage.LoadState;
import io.flexpool.service.storage.LoadStates;
import io.flexpool.service.storage.OutlookDay;
import io.flexpool.service.storage.OutlookRows;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.StationRows;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Answers a load's latest reading. The loop's state is stored, so any replica can take the next
 * one.
 */
final class LoadFeedback {
  /** What a home is taken to draw while nothing is known of it. */
  private static final double USUAL_HOME_KW = 1.5;

  private LoadFeedback() {}

  /** Returns the messages to send once the transaction, which must hold the load, has ended. */
  static List<Message> answer(PoolRow pool, LoadState state, Instant now) {
    LoadId load = state.id();
    Optional<HoldingLine> line =
        line(state, now).filter(unused -> !pool.stopped && state.believed());
    if (line.isEmpty() && state.level(now) == 0) {
      return List.of();
    }
    PoolDay today = pool.today(now);
    FeedbackLoop loop =
        line.map(
                known ->
                    state
                        .loop()
                        .after(
                            LoadRows.readings(
                                load,
                                FeedbackLoop.needsReadingsFrom(now),
                                now.plus(LoadIntake.MAX_CLOCK_LEAD).plusSeconds(1)),
                            target(load, known, today.day(), now),
                            now))
            .orElseGet(() -> new FeedbackLoop(now, 0, 0));
    if (!loop.isNewsAfter(state.sent())) {
      LoadStates.saveLoop(load, loop, state.sent());
      return List.of();
    }
    LoadStates.saveLoop(load, loop, loop);
    LoadRows.save(load, LoadRows.of(load, today.day()).withLevel(now, loop.level()));
    byte[] payload = Messages.FEEDBACK.encode(loop.toFeedback(load.stationOrNull(), now));
    return topics(pool, load, today).stream()
        .map(topic -> new Message(topic, payload, false))
        .toList();
  }

  private static Optional<HoldingLine> line(LoadState state, Instant now) {
    LoadId load = state.id();
    return load.isWhole()
        ? state.lineAt(now)
        : StationRows.find(load.pool(), load.station())
            .filter(StationRows.Station::hasLimit)
            .map(station -> HoldingLine.at(station.limitKw()));
  }

  private static FeedbackLoop.Target target(
      LoadId load, HoldingLine line, LocalDay day, Instant now) {
    OutlookDay outlook = OutlookRows.of(load, day);
    int slot = Slots.index(day.start(), now);
    double homesKw =
        outlook.homesKw().absoluteKwh() > 0
            ? outlook.homesKw().get(slot)
            : USUAL_HOME_KW * StationRows.steerable(load).size();
    return FeedbackLoop.Target.of(
        line, day, outlook.unsteeredKw(), outlook.bookedKw(), homesKw, slot);
  }

  /** A gateway knows neither its station nor whether it is in the day's control group. */
  private static List<String> topics(PoolRow pool, LoadId load, PoolDay today) {
    double controlShare =
        PlanRow.inForce(today)
            .map(row -> row.plan().controlShare())
            .orElse(pool.controlPercent / 100);
    return load.isWhole() && controlShare == 0
        ? List.of(Topic.feedback(pool.id))
        : StationRows.steerable(load).stream()
            .filter(asset -> !ControlGroup.holds(asset, today.date(), controlShare))
            .map(asset -> new Topic(pool.id, asset, Topic.Kind.FEEDBACK).name())
            .toList();
  }
}
