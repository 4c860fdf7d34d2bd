package io.flexpool.agent.gateway;

import io.flexpool.agent.Agent;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.Run;
import io.flexpool.agent.control.StopReason;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Messages;
import java.time.Instant;

/** What a gateway shows inside its building. Unlike its status, this has the indoor temperature. */
public final class LocalStatus {
  private LocalStatus() {}

  public static JsonBuilder of(Gateway gateway) {
    Reading reading = gateway.ask(Agent::lastReading);
    JsonBuilder json =
        Messages.STATUS
            .write(gateway.status().withDetails(null))
            .put("online", gateway.isConnected())
            .put("indoor_c", reading.indoorC())
            .put("outdoor_c", reading.outdoorC())
            .put("power_kw", reading.powerKw())
            .put("hot_water_kw", reading.hotWaterKw())
            .put(
                "grid_limit_kw",
                reading.state().isGridLimited() ? reading.state().gridLimitKw() : Double.NaN)
            .put("tank_c", reading.state().tankC())
            .put("offset_kw", offsetKw(gateway));
    Run run = gateway.ask(Agent::state).run();
    if (run != null) {
      JsonBuilder last = new JsonBuilder().put("start", run.start()).put("until", run.until());
      StopReason end = run.end();
      json.put("last_activation", end == null ? last : last.put("ended_by", end));
    }
    return json;
  }

  public static JsonBuilder optOut(Gateway gateway) {
    boolean optedOut = gateway.ask(Agent::status).optedOut();
    Instant until = gateway.ask(Agent::state).optedOutUntil();
    JsonBuilder json = new JsonBuilder().put("opted_out", optedOut);
    return optedOut && until.isAfter(Instant.EPOCH) ? json.put("until", until) : json;
  }

  public static double offsetKw(Gateway gateway) {
    return gateway.command() instanceof Command.Track track ? track.offsetKw() : 0;
  }
}
