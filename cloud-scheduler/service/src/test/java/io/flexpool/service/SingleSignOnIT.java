package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.secret.Secrets;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Logs in through oidc-provider, which the browser sees as another site. */
@Tag("slow")
class SingleSignOnIT {
  private static final String SECRET = Secrets.random() + Secrets.random();

  @Test
  void theProvidersGroupsGiveTheRightsBesideLocalUsers(@TempDir Path folder) throws Exception {
    Dashboard.requireAxe();
    Folders.require(
        Files.exists(Folders.home().resolve("node_modules/oidc-provider")),
        "oidc-provider, from npm ci");
    int port = Mosquitto.freePort();
    Path log = folder.resolve("provider.log");
    Serve serve = new Serve(folder);
    Process provider =
        new ProcessBuilder(
                Folders.program("node"),
                "src/test/peers/openid-provider.mjs",
                "" + port,
                serve.url() + "/sso/login",
                SECRET)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    serve.settings.putAll(
        Map.of(
            "QUARKUS_OIDC_TENANT_ENABLED", "true",
            "QUARKUS_OIDC_AUTH_SERVER_URL", "http://localhost:" + port,
            "QUARKUS_OIDC_CLIENT_ID", "flexpool",
            "QUARKUS_OIDC_CREDENTIALS_SECRET", SECRET,
            "QUARKUS_OIDC_AUTHENTICATION_FORCE_REDIRECT_HTTPS_SCHEME", "false"));
    try (serve;
        Dashboard page = new Dashboard()) {
      TestPool.eventually(() -> Files.readString(log).contains("listening"));
      ApiClient api = serve.start().api();
      for (String pool : List.of("valley", "hill")) {
        api.put("pools/" + pool, new JsonBuilder().put("zone", "Europe/Zurich")).orFail();
      }

      page.browser.get(serve.url() + "/#/valley//gateways");
      page.awaitText("Log in by single sign-on");
      page.check("login-with-sso");
      page.click("Log in by single sign-on");
      page.click("[ Cancel ]");
      page.awaitText("Your provider has not logged you in.");

      signOn(page, "gus");
      page.awaitText("Your provider gives you no role");
      page.browser.executeCdpCommand("Network.clearBrowserCookies", Map.of());

      page.browser.get(serve.url() + "/#/valley//gateways");
      signOn(page, "olga");
      page.awaitText("sso:olga", "Enrol gateways");
      assertThat(page.find("header").getText()).doesNotContain("hill", "Access");
      page.type("[name=asset]", "h1");
      page.click("Enrol");
      page.awaitText("h1 is enrolled");
      page.browser.get(serve.url() + "/#/hill//gateways");
      page.awaitText("There is no pool hill that you may open.");
      assertThat(
              api.get("audit")
                  .orFail()
                  .list("items", each -> each.text("actor") + " " + each.text("action")))
          .contains("sso:olga enrol", "sso:olga login", "sso:gus login_failed");

      page.confirm("Log out");
      provider.destroyForcibly().waitFor();
      page.logIn(
          "lena",
          api.put("users/lena", new JsonBuilder().put("role", "viewer")).orFail().text("secret"));
      page.awaitText("lena", "hill");
    } finally {
      provider.destroyForcibly();
    }
  }

  private static void signOn(Dashboard page, String name) {
    page.click("Log in by single sign-on");
    page.type("[name=login]", name);
    page.find("[name=password]").sendKeys("any\n");
    page.click("Continue");
  }
}
