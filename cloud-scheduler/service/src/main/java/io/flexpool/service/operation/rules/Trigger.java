package io.flexpool.service.operation.rules;

/** Why a day's plan was made or changed. */
public enum Trigger {
  GATE("its gate had come"),
  DEMAND("somebody asked for it"),
  CONTRACT("a grid operator's offer or order had changed"),
  REQUEST("a request was added, changed or withdrawn"),
  OBJECTIVE("the standing objective had changed"),
  PRICES("its prices had changed"),
  WEATHER("its weather had changed"),
  LOAD("the forecast of the grid's load had changed"),
  STATIONS("a station's limit, its homes or its load's history had changed"),
  TARIFFS("what its households pay had changed"),
  SETTINGS("the confidence or the control group had changed"),
  LATE_OFFERS("more buildings had offered"),
  RESUME("the emergency stop had ended"),
  REPAIR("activations had to be made up for"),
  REVISION("a slot had passed"),
  STOP("the pool was stopped"),
  RELEASE("a gateway's login was ended");

  private final String reason;

  Trigger(String reason) {
    this.reason = reason;
  }

  /** It completes "The day was planned because". */
  public String reason() {
    return reason;
  }

  /** Whether the whole day is planned for it, as opposed to some activations being changed. */
  public boolean isPlanning() {
    return this != REPAIR && this != REVISION && this != STOP && this != RELEASE;
  }
}
