package io.flexpool.service;

import io.flexpool.planner.Settings;
import io.flexpool.service.operation.rules.PlannerSetup;
import io.flexpool.time.SteppedClock;
import io.flexpool.time.Times;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.Startup;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Turns settings into the values that other beans are given. */
@Singleton
class Setup {
  private final ServiceConfig config;

  Setup(ServiceConfig config) {
    this.config = config;
  }

  @Produces
  @Singleton
  Clock clock() {
    return config
        .simulatedClock()
        .<Clock>map(start -> new SteppedClock(Times.instant("flexpool.simulated-clock", start)))
        .orElseGet(() -> new SteadyClock(Clock.systemUTC(), System::nanoTime));
  }

  @Produces
  @Singleton
  @Startup
  PlannerSetup plannerSetup() {
    ServiceConfig.Planning planning = config.planning();
    return new PlannerSetup(
        new Settings(planning.solver(), planning.gap(), planning.timeLimit(), planning.dispatch()),
        planning.reserve());
  }

  void followParent(@Observes StartupEvent event) {
    config
        .parentPid()
        .ifPresent(
            pid -> {
              var unused =
                  ProcessHandle.of(pid).map(parent -> parent.onExit().thenRun(Quarkus::asyncExit));
            });
  }
}
