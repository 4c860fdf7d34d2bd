package io.flexpool.mqtt;

/** An MQTT message as it arrived. */
@SuppressWarnings("ArrayRecordComponent")
public record Message(String topic, byte[] payload) {}
