package io.flexpool.stack;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Closes what was opened through it, last first: when it is closed, or when the JVM is stopped. */
public final class Resources implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Resources.class.getName());

  /** Opens something. */
  @FunctionalInterface
  public interface Opener<T> {
    T open() throws IOException;
  }

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private volatile boolean closing;

  public Resources() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::close, "shutdown"));
  }

  /**
   * Holds the lock while opening, so that Ctrl-C waits for a half-started part and then ends it.
   */
  public synchronized <T extends AutoCloseable> T add(Opener<T> opener) throws IOException {
    if (closing) {
      throw new IOException("stopped");
    }
    T resource = opener.open();
    open.push(resource);
    return resource;
  }

  /** Whether a failure may just be the result of the shutdown. */
  public boolean isClosing() {
    return closing;
  }

  @Override
  public void close() {
    closing = true;
    synchronized (this) {
      while (!open.isEmpty()) {
        try {
          open.pop().close();
        } catch (Exception e) {
          LOG.log(Level.WARNING, "a part did not stop in good order", e);
        }
      }
    }
  }
}
