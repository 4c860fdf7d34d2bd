package io.flexpool.agent.device;

import io.flexpool.input.Text;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.logging.Logger;

/** Logs changes only: a fault that lasts a winter must not wear out the SD card. */
final class FaultLog {
  private static final Logger LOG = Logger.getLogger(Installation.class.getName());

  private final Set<String> failing = new HashSet<>();

  void fails(String subject, IOException cause) {
    if (failing.add(subject)) {
      LOG.warning(subject + ": " + Text.printable(String.valueOf(cause.getMessage())));
    }
  }

  void works(String subject) {
    if (failing.remove(subject)) {
      LOG.warning(subject + ": works again");
    }
  }
}
