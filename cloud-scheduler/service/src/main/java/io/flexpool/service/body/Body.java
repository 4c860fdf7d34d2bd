package io.flexpool.service.body;

/** A record that a route takes as JSON. A component is optional if it is {@code @Nullable}. */
public interface Body {}
