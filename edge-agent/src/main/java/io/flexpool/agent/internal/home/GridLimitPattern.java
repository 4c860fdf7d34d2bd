package io.flexpool.agent.internal.home;

/**
 * The times of day at which the grid operator usually blocks or dims a heat pump. Nothing is
 * offered for them.
 */
final class GridLimitPattern {
  private static final int DAY = WeatherFeatures.SLOTS_PER_DAY;

  /** Timetables change with the season. Two weeks hold four days of weekend. */
  private static final int DAYS = 14;

  /** One limit is no pattern. */
  private static final int MIN_DAYS = 2;

  private final int[] days = new int[2 * DAY];
  private final int[] limited = new int[2 * DAY];

  GridLimitPattern(TrainingData data) {
    for (int t = Math.max(0, data.size - DAYS * DAY); t < data.size; t++) {
      int index = TimerPattern.indexOf(data.features, t);
      days[index] += Double.isNaN(data.heatingKw[t]) ? 0 : 1;
      limited[index] += data.gridLimited[t] ? 1 : 0;
    }
  }

  /** Whether this time was limited on at least half of the days of its kind, weekday or weekend. */
  boolean isUsual(WeatherFeatures features, int t) {
    int index = TimerPattern.indexOf(features, t);
    return limited[index] >= MIN_DAYS && 2 * limited[index] >= days[index];
  }
}
