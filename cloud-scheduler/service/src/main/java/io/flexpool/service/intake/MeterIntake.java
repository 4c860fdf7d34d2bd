package io.flexpool.service.intake;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.LoadTopic;
import io.flexpool.mqtt.Message;
import io.flexpool.mqtt.RedeliveryException;
import io.flexpool.planner.load.LoadReading;
import io.flexpool.service.load.LoadIntake;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.LoadId;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.util.List;

/** Validates the messages of meters, and stores their readings. */
@Singleton
public class MeterIntake {
  private static final int MAX_BYTES = 128 << 10;

  private final LoadIntake loads;
  private final Refusals refusals;
  private final MeterRegistry meters;

  MeterIntake(LoadIntake loads, Refusals refusals, MeterRegistry meters) {
    this.loads = loads;
    this.refusals = refusals;
    this.meters = meters;
  }

  /** Returns the feedback that is to be sent. */
  public List<Message> take(String topic, byte[] payload) throws RedeliveryException {
    try {
      LoadTopic load =
          LoadTopic.parse(topic)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          Fault.INVALID_VALUE, Text.quote(topic) + " is no topic of a load"));
      List<LoadReading> readings = read(JsonSource.parse(payload, MAX_BYTES));
      List<Message> feedback =
          QuarkusTransaction.requiringNew()
              .call(() -> loads.take(LoadId.of(load.pool(), load.station()), readings))
              .feedback();
      meters.counter("flexpool.messages.accepted", "kind", "load").increment();
      return feedback;
    } catch (BadInputException e) {
      refusals.add("mqtt", topic, e);
      return List.of();
    } catch (RuntimeException e) {
      if (DatabaseHealth.isOutage(e)) {
        throw new RedeliveryException("the database is not available", e);
      }
      meters.counter("flexpool.messages.failed").increment();
      throw e;
    }
  }

  private static List<LoadReading> read(JsonObject json) {
    List<LoadReading> readings =
        json.list("readings", each -> new LoadReading(each.instant("time"), each.number("kw")));
    Checks.length("readings", readings.size(), 1, LoadIntake.MAX_READINGS);
    return readings;
  }
}
