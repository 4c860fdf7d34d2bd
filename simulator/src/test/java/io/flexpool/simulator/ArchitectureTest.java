package io.flexpool.simulator;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.domain.properties.CanBeAnnotated;
import com.tngtech.archunit.core.domain.properties.HasName;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.Settings;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.testing.Folders;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(
              Stream.of(
                      "shared-model",
                      "edge-agent",
                      "cloud-scheduler/planner",
                      "cloud-scheduler/protocols",
                      "cloud-scheduler/service",
                      "deploy/local-stack",
                      "simulator")
                  .map(module -> Folders.home().resolve(module).resolve("target/classes"))
                  .toList());

  private static final String[] MQTT = {"org.eclipse.paho..", "io.flexpool.mqtt.."};
  private static final String[] FRAMEWORKS = {
    "io.quarkus..", "jakarta..", "org.hibernate..", "io.vertx.."
  };
  private static final String[] AGENT_LOGIC = {
    "io.flexpool.agent",
    "..agent.building",
    "..agent.history",
    "..agent.learning",
    "..agent.home",
    "..agent.method",
    "..agent.offering",
    "..agent.internal.control",
    "..agent.internal.home",
    "..agent.internal.learner",
    "..agent.internal.offering",
    "..agent.internal.paper",
    "..agent.control"
  };

  /**
   * A package of the planner and its internal ones are one slice, since its released classes lead
   * into them.
   */
  private static final SliceAssignment WITH_INTERNALS =
      new SliceAssignment() {
        @Override
        public SliceIdentifier getIdentifierOf(JavaClass type) {
          String name = type.getPackageName();
          return name.startsWith("io.flexpool.")
              ? SliceIdentifier.of(name.replaceFirst("(planner\\.\\w+)\\.internal.*", "$1"))
              : SliceIdentifier.ignore();
        }

        @Override
        public String getDescription() {
          return "packages";
        }
      };

  @Test
  void agentAndSchedulerShareOnlyTheModel() {
    layeredArchitecture()
        .consideringAllDependencies()
        .layer("agent")
        .definedBy("io.flexpool.agent..")
        .layer("planner")
        .definedBy("io.flexpool.planner..")
        .layer("service")
        .definedBy("io.flexpool.service..")
        .layer("protocols")
        .definedBy("io.flexpool.protocols..")
        .layer("stack")
        .definedBy("io.flexpool.stack..")
        .layer("simulator")
        .definedBy("io.flexpool.simulator..")
        .whereLayer("agent")
        .mayOnlyBeAccessedByLayers("simulator")
        .whereLayer("planner")
        .mayOnlyBeAccessedByLayers("service", "simulator")
        .whereLayer("protocols")
        .mayOnlyBeAccessedByLayers("service", "simulator")
        .whereLayer("stack")
        .mayOnlyBeAccessedByLayers("simulator")
        .whereLayer("service")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("simulator")
        .mayNotBeAccessedByAnyLayer()
        .check(CLASSES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"agent", "planner"})
  void internalPackagesStayInsideTheirModule(String module) {
    String root = "io.flexpool." + module;
    classes()
        .that()
        .resideInAPackage(root + "..internal..")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAPackage(root + "..")
        .check(CLASSES);
  }

  @Test
  void onlyTheServiceUsesAFramework() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.flexpool.service..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(FRAMEWORKS)
        .check(CLASSES);
  }

  @Test
  void theLogicOfAgentAndPlannerKnowsNoBroker() {
    noClasses()
        .that()
        .resideInAnyPackage(AGENT_LOGIC)
        .or()
        .resideInAPackage("io.flexpool.planner..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(MQTT)
        .check(CLASSES);
  }

  @Test
  void pahoAndOrToolsStayWhereTheyBelong() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.flexpool.mqtt")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.eclipse.paho..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackage("io.flexpool.planner.milp")
        .and()
        .doNotHaveSimpleName("ForesightProgram")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.google.ortools..")
        .check(CLASSES);
  }

  @Test
  void nothingReadsTheHostsTimeOrZone() {
    noClasses()
        .should()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(LocalDate.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(ZoneId.class, "systemDefault")
        .orShould()
        .callMethod(Clock.class, "systemDefaultZone")
        .check(CLASSES);
  }

  @Test
  void packagesHaveNoCycles() {
    // A released class that has moved leaves its name behind, pointing to the new home.
    slices()
        .assignedFrom(WITH_INTERNALS)
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            CanBeAnnotated.Predicates.annotatedWith(Deprecated.class),
            DescribedPredicate.alwaysTrue())
        // The released Need.of asks the class of the request's kind.
        .ignoreDependency(
            JavaClass.Predicates.simpleName("Need"), JavaClass.Predicates.simpleName("RequestKind"))
        .check(CLASSES);
    slices()
        .matching("io.flexpool.planner.(*).internal.(*)")
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  @Test
  void noCodeTestsForAKindOfRequest() {
    // A switch over Request.Kind, or a method of RequestKind, fails to compile when a kind is
    // added.
    assertThat(CLASSES.stream().flatMap(type -> type.getInstanceofChecks().stream()))
        .noneMatch(check -> check.getRawType().isAssignableTo(Request.class));
  }

  @Test
  void oneClassChoosesTheSolverAndOneDrivesTheSearch() {
    noClasses()
        .that()
        .doNotHaveSimpleName("SolverChoice")
        .and()
        .resideInAPackage("..planner.diary..")
        .should()
        .accessFieldWhere(
            JavaAccess.Predicates.targetOwner(
                JavaClass.Predicates.equivalentTo(Settings.Method.class)))
        .check(CLASSES);
    methods()
        .that()
        .haveNameMatching("sweep|spread")
        .and()
        .areDeclaredInClassesThat()
        .areAssignableTo("io.flexpool.planner.course.internal.Sweepable")
        .and()
        .arePublic()
        .should()
        .onlyBeCalled()
        .byClassesThat(
            JavaClass.Predicates.simpleName("SearchDriver")
                .or(
                    JavaClass.Predicates.assignableTo(
                        "io.flexpool.planner.course.internal.Sweepable")))
        .check(CLASSES);
    classes()
        .that()
        .haveSimpleName("Redispatch")
        .should()
        .onlyHaveDependentClassesThat()
        .haveNameMatching(".*\\.(PoolPlanner|Diary|Redispatch)")
        .check(CLASSES);
  }

  @Test
  void onlyTheLoopPlansInTheService() {
    noClasses()
        .that()
        .resideInAPackage("io.flexpool.service..")
        .and()
        .resideOutsideOfPackage("..operation.rules")
        .should()
        .callMethodWhere(
            JavaAccess.Predicates.targetOwner(
                    JavaClass.Predicates.belongToAnyOf(PoolCycle.class, PoolPlanner.class))
                .and(
                    JavaAccess.Predicates.target(
                        HasName.Predicates.nameMatching(
                            "plan|decide|replan|revise|repair|carryOut"))))
        .check(CLASSES);
  }

  @Test
  void theRulesOfTheServiceArePure() {
    noClasses()
        .that()
        .resideInAPackage("..service.operation.rules")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(FRAMEWORKS)
                .or(JavaClass.Predicates.resideInAnyPackage(MQTT))
                .or(JavaClass.Predicates.resideInAnyPackage("java.sql", "java.net.."))
                .or(
                    JavaClass.Predicates.resideInAPackage("io.flexpool.service..")
                        .and(JavaClass.Predicates.resideOutsideOfPackage("..operation.rules"))))
        .check(CLASSES);
  }

  @Test
  void aShutdownWaitsForEveryScheduledMethod() {
    methods()
        .that()
        .areAnnotatedWith("io.quarkus.scheduler.Scheduled")
        .should()
        .beAnnotatedWith("io.flexpool.service.Job")
        .check(CLASSES);
  }

  @Test
  void onlyStorageQueriesTheDatabase() {
    noClasses()
        .that()
        .resideInAPackage("io.flexpool.service..")
        .and()
        .resideOutsideOfPackage("..storage")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.sql\\.(Connection|\\w*Statement)|jakarta\\.persistence\\.(EntityManager|\\w*Query)|org\\.hibernate\\..*|io\\.quarkus\\..*\\.Panache")
        .orShould()
        .callMethodWhere(
            DescribedPredicate.describe(
                "Panache takes a query",
                (JavaMethodCall call) ->
                    call.getName().matches("find|list|stream|count|delete|update")
                        && call.getTargetOwner().isAnnotatedWith("jakarta.persistence.Entity")
                        && call.getTarget().getRawParameterTypes().stream()
                            .anyMatch(JavaClass::isArray)))
        .check(CLASSES);
  }

  @Test
  void everyPackageIsNullMarkedAndNamedForWhatItDoes() {
    assertThat(CLASSES).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    noClasses()
        .should()
        .resideInAnyPackage("..util..", "..impl..")
        .orShould()
        .haveNameMatching(".*(Manager|Impl|Utils?)")
        .check(CLASSES);
  }
}
