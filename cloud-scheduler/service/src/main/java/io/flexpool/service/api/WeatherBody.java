package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Body;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;

/** Slot means from {@code start} on. */
@RegisterForReflection
public record WeatherBody(
    Instant start, SlotValues outdoorC, @JsonProperty("ghi_w_m2") SlotValues ghiWM2)
    implements Body {}
