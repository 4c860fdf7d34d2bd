package io.flexpool.mqtt;

/** An MQTT message as it arrived. A {@code retained} one was kept by the broker, for any time. */
@SuppressWarnings("ArrayRecordComponent")
public record Message(String topic, byte[] payload, boolean retained) {}
