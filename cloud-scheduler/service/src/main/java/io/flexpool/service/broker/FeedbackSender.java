package io.flexpool.service.broker;

import io.flexpool.mqtt.Message;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.logging.Logger;

/**
 * Sends feedback straight to the broker. It is worth nothing later, so it is neither stored nor
 * retained.
 */
final class FeedbackSender implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(FeedbackSender.class.getName());

  private final ExecutorService inOrder = Executors.newSingleThreadExecutor();
  private final OrderedSender sender;

  /** By load, the latest that has not gone out. */
  private final Map<String, List<Message>> waiting = new LinkedHashMap<>();

  FeedbackSender(OrderedSender sender) {
    this.sender = sender;
  }

  /** It returns at once. What is lost is made good by the next reading. */
  synchronized void send(String load, List<Message> messages) {
    if (!messages.isEmpty()
        && waiting.put(load, messages) == null
        && waiting.size() == 1
        && !inOrder.isShutdown()) {
      inOrder.execute(this::sendWaiting);
    }
  }

  private void sendWaiting() {
    List<Message> all = takeWaiting();
    try {
      int lost = all.size() - sender.send(all, message -> message).sent().size();
      if (lost > 0) {
        LOG.warning(lost + " messages of feedback did not reach the broker");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized List<Message> takeWaiting() {
    List<Message> all = waiting.values().stream().flatMap(List::stream).toList();
    waiting.clear();
    return all;
  }

  @Override
  public void close() {
    synchronized (this) {
      inOrder.shutdownNow();
    }
    sender.close();
  }
}
