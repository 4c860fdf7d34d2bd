package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonObject;
import io.flexpool.mqtt.Broker;
import io.flexpool.stack.ApiClient;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real agent, managed from the desk and from the household's phone. */
@Tag("slow")
class ManagementIT {
  @TempDir Path folder;

  @Test
  void aBandIsChangedFromTheDeskAndAgreedOnThePhone() throws Exception {
    Dashboard.requireAxe();
    Stack stack = Stack.shared();
    ApiClient api = stack.api();
    try (TestPool pool = new TestPool(stack);
        RealAgent agent =
            new RealAgent(folder, pool.enrol("a", "Chalet"), stack.broker().url(), "").start();
        Dashboard desk = new Dashboard();
        Dashboard phone = new Dashboard()) {
      String gateway = "pools/" + pool.id + "/gateways/a";
      eventually(() -> api.get(gateway + "/terms").orFail().has("in_force"));
      desk.browser.get(stack.url() + "/#/" + pool.id + "//building/a");
      desk.logIn("dora", stack.account("users/dora", "operator"));
      desk.awaitText("Comfort band 19 to 24 °C", "Activations a day 2");

      askFor(desk, 20, 24);
      desk.awaitText("The gateway has confirmed it.", "Comfort band 20 to 24 °C");

      askFor(desk, 18, 23);
      desk.awaitText(
          "It waits for the household to agree.", "Comfort band 20 to 23 °C 18 to 23 °C");
      desk.check("terms-waiting");
      assertThat(api.get(gateway).orFail().has("waits_for")).isTrue();
      phone.browser.get(agent.pageUrl());
      phone.find("#code").sendKeys(RealAgent.CODE + "\n");
      assertThat(phone.find("#proposal").getText()).contains("20.0 to 23.0 °C", "18.0 to 23.0 °C");
      phone.check("phone-proposal");

      // The phone's page is stale now, so its answer must not count for the new request.
      askFor(desk, 17, 23);
      desk.awaitText(
          "It waits for the household to agree.", "Comfort band 20 to 23 °C 17 to 23 °C");
      phone.click("I agree");
      phone.awaitText("has changed since this page was opened", "17.0 to 23.0 °C");
      phone.click("I agree");
      eventually(() -> api.get(gateway + "/terms").orFail().text("state").equals("agreed"));
      desk.reloadUntil("The household has agreed to it.", "Comfort band 17 to 23 °C");

      // And now the desk's page is.
      desk.type("[name=comfort_max_c]", 22);
      phone.type("#comfort [name=min]", "19.5");
      phone.click("Save the band");
      eventually(
          () ->
              api.get(gateway + "/terms").orFail().object("in_force").number("comfort_min_c")
                  == 19.5);
      desk.click("Change the terms");
      desk.awaitText(
          "the terms have changed since they were shown",
          "last set by the household",
          "19.5 to 23 °C");

      agent.kill();
      desk.reloadUntil("offline", "Last contact");
      desk.type("[name=max_activations_per_day]", 1);
      desk.click("Change the terms");
      desk.awaitText("The gateway has not confirmed it yet.");
      desk.click("Run the check");
      desk.awaitText("It runs the check when it is back.");
      agent.start();
      desk.awaitText(
          "The gateway has confirmed it.",
          "Comfort band 19.5 to 23 °C",
          "Activations a day 1",
          "The last one was made",
          "the operator has set activations a day 1 (was 2)");
      assertThat(api.get(gateway + "/check").body())
          .contains("indoor")
          .doesNotContain("21.37", "21.4");
      desk.check("managed-building");

      desk.click("Log");
      desk.awaitText(
          "dora ask terms",
          "terms agreed",
          "terms in force",
          "band 19.5 to 23 °C (was 17 to 23 °C)");
    }
  }

  @Test
  void aLoginIsRenewedOverTheAirAndAMistakeInTheConfigIsNamed() throws Exception {
    Dashboard.requireAxe();
    Stack stack = Stack.shared();
    try (TestPool pool = new TestPool(stack);
        Dashboard desk = new Dashboard()) {
      JsonObject enrolment = pool.enrol("a", "");
      Broker first =
          new Broker(
              stack.broker().url(), enrolment.text("username"), enrolment.text("password"), null);
      String gateway = "pools/" + pool.id + "/gateways/a";
      try (RealAgent agent = new RealAgent(folder, enrolment, first.url(), "").start()) {
        eventually(() -> stack.api().get(gateway + "/renewal").orFail().flag("possible"));
        desk.browser.get(stack.url() + "/#/" + pool.id + "//building/a");
        desk.logIn("rene", stack.account("users/rene", "operator"));
        desk.click("Renew the password");
        desk.awaitText("Its password was last renewed");
        eventually(() -> !Isolation.canLogIn(first, "x"));

        agent.kill();
        eventually(() -> !stack.api().get(gateway).orFail().flag("online"));
        desk.click("Gateways");
        desk.confirm("Renew all passwords");
        desk.awaitText("Asked 1 gateway to renew.", "renewing its login");
        agent.start();
        eventually(
            () -> stack.api().get(gateway + "/renewal").orFail().text("state").equals("none"));
        eventually(() -> stack.api().get(gateway).orFail().flag("online"));

        agent.kill();
        Files.writeString(
            agent.config, Files.readString(agent.config).replace("max_power_kw", "max_powr_kw"));
        agent.start();
        desk.reloadUntil(
            "mistake in its config", "max_pow", "Have the installer correct agent.toml");
      }
    }
  }

  @Test
  void whileMosquittoLacksTheNewLoginTheOldOneGoesOn() throws Exception {
    try (Cluster cluster = new Cluster(folder).start(1);
        TestPool pool = new TestPool(cluster)) {
      ApiClient api = cluster.api();
      JsonObject enrolment = pool.enrol("a", "");
      Broker first = cluster.brokerFor(enrolment);
      String gateway = "pools/" + pool.id + "/gateways/a";
      cluster.reloadAccess();
      try (RealAgent agent =
          new RealAgent(folder, enrolment, first.url(), "ca_file = 'ca.pem'").start()) {
        eventually(() -> api.post(gateway + "/renewal").status() == 200);
        eventually(() -> api.get(gateway + "/renewal").orFail().text("state").equals("trying"));

        agent.kill();
        agent.start();
        api.post(gateway + "/check").orFail();
        eventually(() -> api.get(gateway + "/check").orFail().has("made_at"));
        assertThat(api.get(gateway + "/renewal").orFail().has("renewed_at")).isFalse();

        cluster.reloadAccess();
        eventually(() -> api.get(gateway + "/renewal").orFail().has("renewed_at"));
        cluster.reloadAccess();
        eventually(() -> !Isolation.canLogIn(first, "x"));
        api.post(gateway + "/check").orFail();
        eventually(() -> !api.get(gateway + "/check").orFail().has("asked_at"));
      }
    }
  }

  private static void askFor(Dashboard desk, int minC, int maxC) {
    desk.type("[name=comfort_min_c]", minC);
    desk.type("[name=comfort_max_c]", maxC);
    desk.click("Change the terms");
  }
}
