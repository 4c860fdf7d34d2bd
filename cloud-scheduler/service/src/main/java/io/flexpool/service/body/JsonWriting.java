package io.flexpool.service.body;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import io.quarkus.jackson.ObjectMapperCustomizer;
import jakarta.inject.Singleton;

/** Sets up the mapper that writes answers. */
@Singleton
class JsonWriting implements ObjectMapperCustomizer {
  @Override
  public void customize(ObjectMapper mapper) {
    mapper.registerModule(new ValueTypes()).configure(EnumFeature.WRITE_ENUMS_TO_LOWERCASE, true);
  }
}
