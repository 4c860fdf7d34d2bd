package io.flexpool.agent.control;

import io.flexpool.message.Activation;

/** An activation to carry out: dispatched by the scheduler, or a test of the agent's own. */
public record Task(Activation activation, boolean test) {}
