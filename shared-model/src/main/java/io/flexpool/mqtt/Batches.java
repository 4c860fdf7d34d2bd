package io.flexpool.mqtt;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttException;

/**
 * Hands one connection's messages to a listener, as many at a time as have piled up, and
 * acknowledges them once it has taken them.
 */
final class Batches {
  private static final Logger LOG = Logger.getLogger(Batches.class.getName());
  private static final long POLL_MS = 100;

  private record Arrival(Message message, int id, int qos) {}

  private final MqttAsyncClient client;
  private final MqttLink.Listener listener;
  private final BlockingQueue<Arrival> waiting;
  private final Thread worker;
  private volatile boolean working = true;

  Batches(MqttAsyncClient client, MqttLink.Listener listener) {
    this.client = client;
    this.listener = listener;
    this.waiting = new ArrayBlockingQueue<>(listener.batchSize());
    this.worker = new Thread(this::work, "mqtt-batches-" + client.getClientId());
    client.setManualAcks(true);
    worker.setDaemon(true);
    worker.start();
  }

  /** Waits while a whole batch is waiting, which holds the broker back. */
  void add(Message message, int id, int qos) throws InterruptedException {
    Arrival arrival = new Arrival(message, id, qos);
    boolean added = false;
    while (working && !added) {
      added = waiting.offer(arrival, POLL_MS, TimeUnit.MILLISECONDS);
    }
  }

  /** Once it is not, the connection must end, so that the broker sends the rest again. */
  boolean isWorking() {
    return working;
  }

  /** Waits for the batch in hand, so that none of the next connection can overtake it. */
  void finish() {
    working = false;
    boolean interrupted = false;
    while (worker.isAlive()) {
      try {
        worker.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void work() {
    try {
      while (working) {
        Arrival first = waiting.poll(POLL_MS, TimeUnit.MILLISECONDS);
        if (first != null) {
          List<Arrival> batch = new ArrayList<>(List.of(first));
          waiting.drainTo(batch, listener.batchSize() - 1);
          deliver(batch);
        }
      }
    } catch (RedeliveryException | MqttException e) {
      LOG.warning(client.getClientId() + " leaves its messages with the broker: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      working = false;
    }
  }

  private void deliver(List<Arrival> batch) throws RedeliveryException, MqttException {
    try {
      listener.onBatch(batch.stream().map(Arrival::message).toList());
    } catch (RuntimeException e) {
      LOG.log(Level.SEVERE, "dropped " + batch.size() + " messages", e);
    }
    for (Arrival arrival : batch) {
      client.messageArrivedComplete(arrival.id, arrival.qos);
    }
  }
}
