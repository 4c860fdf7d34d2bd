package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.logging.LogType;

/** The page of a day, in a browser. */
class DayPageIT {
  private static final LocalDay DAY = Examples.DAY;

  @Test
  void aCostDayShowsItsSavingAndARequestIsChangedInPlace() throws Exception {
    Dashboard.requireAxe();
    Stack stack = Stack.shared();
    try (TestPool pool = new TestPool(stack);
        Dashboard page = new Dashboard()) {
      pool.configure(new JsonBuilder().put("objective", new JsonBuilder().put("kind", "cost")));
      pool.offerStores(DAY, List.of("a", "b", "c"));
      page.browser.get(stack.url() + "/#/" + pool.id + "/2026-01-22/day");
      page.logIn("dana", stack.account("users/dana", "operator"));
      page.awaitText("This day has not been planned", "What is missing: it has no prices");

      pool.uploadPrices(DAY, Examples.block(96, 68, 76, 200).map(price -> 80 + price));
      page.click("Plan now");
      page.awaitText("Expected saving", "Prices", "because somebody asked for it");
      assertThat(page.find("main").getText()).doesNotContain("Side effects", "What is missing");
      page.check("cost-day");

      page.click("Add a request");
      page.type("#typed [name=kw]", 2);
      page.browser.executeScript(
          "document.querySelector('#typed [name=from]').value = '07:00';"
              + " document.querySelector('#typed [name=until]').value = '08:00'");
      page.type("#typed [name=id]", "morning");
      page.click("Preview");
      page.awaitText("It asks for 2.0 kW less, 07:00–08:00", "of 2.0 kWh that this request wants");
      page.check("preview");
      page.click("Commit and send to the buildings");

      page.click("Change");
      page.awaitText("It now asks for 2.0 kW less, 07:00–08:00");
      page.type("#typed [name=kw]", 3);
      page.click("Preview");
      page.click("Commit and send to the buildings");
      page.awaitText("Last planned", "3.0 kW less, 07:00–08:00");
      page.check("day-with-request");

      assertThat(pool.get(DAY, "/requests").list("items", each -> each.text("id")))
          .containsExactlyInAnyOrder("main", "morning");
      assertThat(page.browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
      pool.configure(new JsonBuilder());
    }
  }
}
