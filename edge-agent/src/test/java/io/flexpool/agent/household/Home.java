package io.flexpool.agent.household;

import io.flexpool.agent.Agent;
import io.flexpool.agent.FixedHeatPump;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.HeatPumpState;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.agent.gateway.HeatPump;
import io.flexpool.agent.gateway.Memory;
import io.flexpool.message.Activation;
import io.flexpool.message.Setpoints;
import io.flexpool.mqtt.Broker;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Mosquitto;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;

/** A gateway at ten in the morning of a day with a plan, and its page. It reaches no broker. */
final class Home implements AutoCloseable {
  static final String CODE = "48151623";

  final SteppedClock clock = new SteppedClock(Examples.DAY.start());
  final Gateway gateway;
  final String url;
  double gridLimitKw = Double.POSITIVE_INFINITY;
  private final HouseholdServer server;

  /** Without {@code forecast}, it has never heard from its pool. */
  Home(boolean forecast) throws IOException {
    this.gateway =
        forecast
            ? withAPlan()
            : gateway(StoreBuilding.agent(Examples.DAY, clock), new FixedHeatPump());
    int port = Mosquitto.freePort();
    url = "http://127.0.0.1:" + port;
    server =
        new HouseholdServer(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), port),
            CODE,
            "secret",
            gateway,
            clock);
  }

  Home() throws IOException {
    this(true);
  }

  private Gateway withAPlan() throws IOException {
    LocalDay day = Examples.DAY;
    Agent agent = StoreBuilding.agent(day, clock);
    SlotValues baselineKw =
        StoreBuilding.offer(agent, day).orElseThrow().flexibility().baselineKw();
    SlotValues offsetsKw =
        SlotValues.generate(64, t -> t < 8 ? 0.6 : t >= 22 && t < 30 ? -1 : t >= 56 ? -1 : 0);
    agent.onSetpoints(
        new Setpoints(
            "a",
            1,
            day.start(),
            List.of(
                new Activation(
                    day.slotStart(14),
                    offsetsKw,
                    baselineKw.window(14, 64),
                    offsetsKw.map(Math::signum)))));

    House house = new House(baselineKw);
    Reading reading = house.read();
    while (clock.instant().isBefore(day.slotStart(40))) {
      house.apply(agent.step(reading));
      clock.set(clock.instant().plusSeconds(300));
      reading = house.read();
    }
    return gateway(agent, house);
  }

  private static Gateway gateway(Agent agent, HeatPump heatPump) throws IOException {
    Gateway made =
        new Gateway(
            agent,
            heatPump,
            Memory.NONE,
            Broker.anonymous(URI.create("tcp://127.0.0.1:" + Mosquitto.freePort())),
            "p");
    made.cycle();
    return made;
  }

  @Override
  public void close() {
    server.close();
  }

  private final class House implements HeatPump {
    private final SlotValues baselineKw;
    private double roomC = 21;
    private double powerKw = 1.4;

    House(SlotValues baselineKw) {
      this.baselineKw = baselineKw;
    }

    @Override
    public Reading read() {
      return new Reading(
          roomC, 2, powerKw, null, Double.NaN, new HeatPumpState(false, gridLimitKw, Double.NaN));
    }

    @Override
    public void apply(Command command) {
      double ownKw = baselineKw.get(Slots.index(Examples.DAY.start(), clock.instant()));
      powerKw = command instanceof Command.Track track ? track.powerKw() : ownKw;
      roomC += 0.06 * (powerKw - ownKw) + 0.01 * (21 - roomC);
    }
  }
}
