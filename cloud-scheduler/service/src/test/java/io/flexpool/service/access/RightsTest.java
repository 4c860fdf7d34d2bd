package io.flexpool.service.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RightsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          flexpool-viewer                                  | viewer
          /staff/flexpool-installer:valley                 | installer of valley
          flexpool-operator:b flexpool-operator:a          | operator of a, b
          flexpool-operator:a flexpool-viewer              | operator of a
          flexpool-viewer:a flexpool-viewer                | viewer
          operator flexpool-operators flexpool-operator:   | none
          """)
  void aProvidersGroupsGiveTheWidestRoleInItsOwnPools(String groups, String rights) {
    assertThat(Rights.ofGroups(Set.of(groups.split(" ", -1))).map(Rights::inWords).orElse("none"))
        .isEqualTo(rights);
  }
}
