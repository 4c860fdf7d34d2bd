package io.flexpool.service.grid;

import io.flexpool.input.BadInputException;
import io.flexpool.protocols.http.StatusException;
import io.flexpool.service.Job;
import io.flexpool.service.KeyedTasks;
import io.flexpool.service.grid.contract.Connections;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.openadr.Events;
import io.flexpool.service.grid.uftp.UftpHandler;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.GridMessageRow;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Gives each contract its turns, and sends its messages. A slow operator holds up no other. */
@Singleton
class GridWorker {
  private static final Logger LOG = Logger.getLogger(GridWorker.class.getName());

  private final KeyedTasks tasks = new KeyedTasks();
  private final Events events;
  private final UftpHandler uftp;
  private final Connections connections;

  GridWorker(Events events, UftpHandler uftp, Connections connections) {
    this.events = events;
    this.uftp = uftp;
    this.connections = connections;
  }

  @Job
  @Scheduled(
      every = "1s",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
      skipExecutionIf = DatabaseHealth.class)
  void run() {
    QuarkusTransaction.requiringNew()
        .call(() -> ContractRow.due(false))
        .forEach(id -> tasks.start("turn " + id, () -> takeTurn(id)));
    QuarkusTransaction.requiringNew().call(() -> ContractRow.due(true)).forEach(this::startSending);
  }

  void stop(@Observes ShutdownEvent event) {
    tasks.close();
  }

  private void takeTurn(long id) {
    Optional<Long> turn = QuarkusTransaction.requiringNew().call(() -> ContractRow.takeTurn(id));
    Optional<Contract> contract =
        turn.flatMap(unused -> QuarkusTransaction.requiringNew().call(() -> Contract.find(id)));
    if (contract.isEmpty()) {
      return;
    }
    Optional<String> failure = work(contract.get(), turn.orElseThrow());
    QuarkusTransaction.requiringNew()
        .run(
            () ->
                ContractRow.endTurn(
                    id, turn.orElseThrow(), contract.get().pollSeconds(), failure.orElse(null)));
    startSending(id);
  }

  private Optional<String> work(Contract contract, long turn) {
    try {
      if (contract.isUftp()) {
        uftp.work(contract);
      } else {
        events.work(contract, turn);
      }
      return Optional.empty();
    } catch (IOException | BadInputException | ConflictException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      LOG.log(Level.SEVERE, contract.actor() + " failed and will be tried again", e);
      return Optional.of("the service failed; its log has the cause");
    }
  }

  private void startSending(long id) {
    tasks.start(
        "send " + id,
        () -> {
          boolean sent = true;
          while (sent) {
            sent =
                QuarkusTransaction.requiringNew()
                    .call(() -> GridMessageRow.takeNext(id))
                    .map(this::send)
                    .orElse(false);
          }
        });
  }

  private boolean send(GridMessageRow message) {
    Contract contract =
        QuarkusTransaction.requiringNew().call(() -> Contract.find(message.contract)).orElseThrow();
    try {
      connections.send(contract, message);
      QuarkusTransaction.requiringNew().run(() -> GridMessageRow.markSent(message.id));
      return true;
    } catch (IOException e) {
      Optional<StatusException> answer =
          e instanceof StatusException refused ? Optional.of(refused) : Optional.empty();
      // A key or a login that is mended, on either side, cures a 401 or a 403.
      boolean isFinal =
          answer
              .filter(each -> each.isFinal() && each.status() != 401 && each.status() != 403)
              .isPresent();
      QuarkusTransaction.requiringNew()
          .run(
              () ->
                  GridMessageRow.markFailed(
                      message.id,
                      Connections.explain(contract, e),
                      answer.map(StatusException::status).orElse(null),
                      isFinal));
      return false;
    }
  }
}
