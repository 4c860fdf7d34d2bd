package io.flexpool.simulator.study;

import io.flexpool.input.Text;
import io.flexpool.series.SlotValues;
import java.util.LinkedHashMap;
import java.util.Map;

/** A study's series, slot by slot. */
final class SlotsCsv {
  private SlotsCsv() {}

  /** A power or a price as the file holds it. */
  static double asWritten(double value) {
    return Math.rint(1000 * value) / 1000;
  }

  static String of(StudyResult result) {
    Demand demand = result.demand();
    Trace trace = result.trace();
    Map<String, SlotValues> columns = new LinkedHashMap<>();
    columns.put("baseline_load_kw", demand.loadKw());
    columns.put("actual_load_kw", result.actualLoadKw());
    columns.put("production_kw", demand.productionKw());
    columns.put("baseline_pool_kw", demand.twinKw());
    columns.put("actual_pool_kw", result.powerKw());
    columns.put("committed_kw", SlotValues.of(trace.committedKw));
    columns.put("delivered_kw", SlotValues.of(trace.deliveredKw));
    columns.put("planned_kw", SlotValues.of(trace.plannedKw));
    columns.put("hot_water_kw", SlotValues.of(trace.hotWaterKw));
    demand
        .contract()
        .prices()
        .ifPresent(prices -> columns.put("price_per_mwh", prices.perMwh().values()));
    demand
        .contract()
        .limit()
        .ifPresent(unused -> columns.put("limit_kw", SlotValues.of(trace.limitKw)));
    StringBuilder csv = new StringBuilder("time," + String.join(",", columns.keySet()) + "\n");
    for (int t = 0; t < trace.powerKw.length; t++) {
      csv.append(demand.scenario().firstDay().slotStart(t));
      for (SlotValues values : columns.values()) {
        csv.append(',').append(cell(values.get(t)));
      }
      csv.append('\n');
    }
    return csv.toString();
  }

  static String ofStations(StudyResult result) {
    Demand demand = result.demand();
    StringBuilder csv =
        new StringBuilder("time,station,limit_kw,baseline_load_kw,actual_load_kw\n");
    for (int t = 0; t < demand.loadKw().size(); t++) {
      for (int i = 0; i < demand.stations().size(); i++) {
        StudyStation station = demand.stations().get(i);
        csv.append(
                String.join(
                    ",",
                    demand.scenario().firstDay().slotStart(t).toString(),
                    station.id(),
                    cell(station.limitKw()),
                    cell(station.baselineKw().get(t)),
                    cell(result.trace().stationsKw.get(i).get(t))))
            .append('\n');
      }
    }
    return csv.toString();
  }

  private static String cell(double value) {
    return Double.isNaN(value) ? "" : Text.fixed(asWritten(value), 3);
  }
}
