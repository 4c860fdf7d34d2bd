package io.flexpool.planner.course;

import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Store;

/**
 * Where an asset stands at the start of a slot.
 *
 * @param spellSlots how long it has been lowering or raising, or else how long it must still rest
 * @param activationsLeft how many more its owner allows today
 */
public record Position(int slot, Charge charge, Stage stage, int spellSlots, int activationsLeft) {
  /** An activation is a run of raising, a run of lowering, or the one and then the other. */
  public enum Stage {
    IDLE,
    RAISING,
    /** It has raised, and may still lower within the same activation. */
    CHARGED,
    LOWERING
  }

  /** Whether a slot steered in this direction begins another activation. */
  public boolean beginsActivation(int direction) {
    return direction > 0 ? stage != Stage.RAISING : direction < 0 && stage == Stage.IDLE;
  }

  /** The position after a slot that was steered in this direction, or left alone at 0. */
  public Position after(Store store, int direction, double offsetKw) {
    Stage next;
    int slots;
    if (direction != 0) {
      next = direction > 0 ? Stage.RAISING : Stage.LOWERING;
      slots = next == stage ? spellSlots + 1 : 1;
    } else if (stage == Stage.RAISING || stage == Stage.LOWERING) {
      next = stage == Stage.RAISING ? Stage.CHARGED : Stage.IDLE;
      slots = stage == Stage.RAISING ? 0 : Math.max(store.down().lever().restSlots() - 1, 0);
    } else {
      next = stage;
      slots = Math.max(spellSlots - 1, 0);
    }
    return new Position(
        slot + 1,
        store.dynamics().next(charge, offsetKw),
        next,
        slots,
        activationsLeft - (beginsActivation(direction) ? 1 : 0));
  }

  /** Whether the device's rules and the owner's limit let the next slot be steered this way. */
  boolean allows(Store store, int direction) {
    Lever lever = store.side(direction).lever();
    if (!lever.works() || (beginsActivation(direction) && activationsLeft <= 0)) {
      return false;
    }
    return switch (stage) {
      case IDLE, CHARGED -> spellSlots == 0;
      case RAISING -> direction < 0 || spellSlots < lever.maxSlots();
      case LOWERING ->
          direction < 0 ? spellSlots < lever.maxSlots() : store.down().lever().restSlots() == 0;
    };
  }
}
