package io.flexpool.agent.internal.learner;

import io.flexpool.agent.learning.Response;
import io.flexpool.agent.learning.StorageModel;
import org.jspecify.annotations.Nullable;

/**
 * What was learned and outlasts a restart.
 *
 * @param paper the paper's model, which the oldest gateways stored
 */
public record StoredModel(@Nullable StorageModel paper, @Nullable Response response) {
  public static final StoredModel NONE = new StoredModel(null, null);

  public boolean isEmpty() {
    return paper == null && response == null;
  }
}
