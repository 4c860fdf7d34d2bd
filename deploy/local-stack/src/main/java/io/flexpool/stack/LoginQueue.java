package io.flexpool.stack;

import io.netty.channel.Channel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * Lets gateways log in a few at a time. If a crowd were served side by side on a slow machine, all
 * would give up just before their answer, and try again. One that gives up while it waits here has
 * cost nothing.
 */
final class LoginQueue {
  private static final int AT_ONCE = 32;

  private record Waiting(Channel channel, Runnable logIn) {}

  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private final Set<Channel> loggingIn = new HashSet<>();
  private final CompletableFuture<?> open;

  /** Nobody is let in before it is {@code open}. */
  LoginQueue(CompletableFuture<?> open) {
    this.open = open;
    var unused = open.thenRun(this::admit);
  }

  /** The login runs on the channel's thread. */
  synchronized void add(Channel channel, Runnable logIn) {
    waiting.add(new Waiting(channel, logIn));
    var unused = channel.closeFuture().addListener(closed -> done(channel));
    admit();
  }

  /** Its login has been answered. */
  synchronized void done(Channel channel) {
    loggingIn.remove(channel);
    admit();
  }

  private synchronized void admit() {
    while (open.isDone() && loggingIn.size() < AT_ONCE && !waiting.isEmpty()) {
      Waiting next = waiting.remove();
      if (next.channel.isActive()) {
        loggingIn.add(next.channel);
        next.channel.eventLoop().execute(next.logIn);
      }
    }
  }
}
