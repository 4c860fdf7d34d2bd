package io.flexpool.simulator.study;

import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.load.BillingPeriod;
import io.flexpool.simulator.scenario.Scenario;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One page that needs nothing else. It opens with the answer, and then says what that rests on. */
final class HtmlReport {
  private static final String STYLE =
      """
      body { font: 15px/1.45 system-ui, sans-serif; color: #17252a; max-width: 860px; margin: 2rem auto; padding: 0 1rem }
      h1 { font-size: 1.5rem } h2 { font-size: 1.1rem; margin: 2rem 0 .3rem } h3 { font-size: 1rem; margin: 1rem 0 .2rem }
      p, ul { margin: .3rem 0 } .about, small, figure p { color: #52646b } .answer { font-size: 1.25rem }
      table { border-collapse: collapse; width: 100%; margin: .6rem 0 } small { display: block }
      th, td { text-align: right; padding: .3rem .5rem; border-bottom: 1px solid #e0e6e8; vertical-align: top }
      td { white-space: nowrap } th:first-child { text-align: left } tbody th { font-weight: normal; min-width: 4.5em }
      .sum th, .sum td { font-weight: bold; border-top: 2px solid #17252a } .wide { overflow-x: auto }
      section, figure { break-inside: avoid; margin: 0 } h2, h3 { break-after: avoid }
      svg { width: 100% } text { font-size: 12px; fill: #52646b } line { stroke: #e0e6e8 } path { fill: none; stroke-width: 2 }
      @media print { body { font-size: 12px; margin: 0 } }
      """;

  private final Comparison comparison;
  private final Assumptions assumptions;
  private final Setting setting;

  private HtmlReport(Comparison comparison, Assumptions assumptions) {
    this.comparison = comparison;
    this.assumptions = assumptions;
    this.setting = assumptions.setting();
  }

  /** {@code charts} are those of the first run. */
  static String of(Comparison comparison, Assumptions assumptions, String charts) {
    return new HtmlReport(comparison, assumptions).page(charts);
  }

  /** For readers who do not know the command's words. */
  static String name(Setting.Strategy strategy) {
    return switch (strategy) {
      case DEFAULT -> "flexpool";
      case RULE -> "A simple rule";
      case RIPPLE -> "Ripple control";
      case FORESIGHT -> "Perfect foresight";
      case PAPER -> "The paper's method";
      case GREEDY -> "Greedy";
      case NONE -> "No steering";
    };
  }

  private String page(String charts) {
    List<Comparison.Table> tables = comparison.tables();
    boolean priced = BusinessCase.applies(setting);
    String title =
        "What steering %s heat pumps %s"
            .formatted(setting.world().homes().size(), priced ? "is worth" : "achieves");
    return "<!doctype html>\n"
        + "<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\""
        + " content=\"width=device-width\">"
        + element("title", title)
        + "<style>"
        + STYLE
        + "</style><main>"
        + element("h1", title)
        + assumptions.caution().map(sentence -> element("p", sentence)).orElse("")
        + (priced ? money(tables.get(0)) : withoutMoney())
        + "<h2>What was assumed</h2>"
        + list("Money", assumptions.ofMoney())
        + list("The homes and the grid", assumptions.ofThePool())
        + list("The steering", assumptions.ofSteering())
        + bills()
        + tables.stream().skip(priced ? 1 : 0).map(this::section).collect(Collectors.joining())
        + "<h2>Day by day</h2>"
        + ofFirstRun()
        + charts
        + "</main></html>\n";
  }

  private String money(Comparison.Table table) {
    Comparison.Spread net = comparison.spread(setting.strategy(), BusinessCase.NET).orElseThrow();
    double amount = net.values().getAverage();
    return "<p class=\"answer\">%s <b>%s %s for each home and year</b>%s.</p>"
            .formatted(
                escape(subject() + (amount < 0 ? " loses" : " earns")),
                net.figure().number(Math.abs(amount)),
                net.figure().unit(),
                setting.terms().earningDays() < BusinessCase.YEAR_DAYS
                    ? ", if only " + setting.terms().earningDays() + " of its days earn anything"
                    : "")
        + seeds()
        + list("", assumptions.ofTheAnswer())
        + section(table);
  }

  private String withoutMoney() {
    boolean peak = setting.scenario().objective() == Scenario.Objective.PEAK;
    String key =
        !peak
            ? "self_consumed"
            : setting.period() == BillingPeriod.MONTH ? "monthly_peak_cut_kw" : "peak_cut_kw";
    return comparison
            .spread(setting.strategy(), key)
            .map(
                spread ->
                    "<p class=\"answer\">%s %s</p>"
                        .formatted(
                            escape(subject()),
                            peak
                                ? "cuts each %s's highest load by <b>%s</b> on average."
                                    .formatted(JsonBuilder.label(setting.period()), spread.mean())
                                : "lets the heat pumps use <b>%s%%</b> of the PV's production."
                                    .formatted(Text.fixed(100 * spread.values().getAverage(), 0))))
            .orElse("")
        + seeds()
        + element(
            "p",
            "Nothing was given a price, so this report has no money in it. For that, run the study"
                + " with --peak-charge-per-kw or --prices.");
  }

  private String subject() {
    return "In this simulation, "
        + (setting.strategy() == Setting.Strategy.DEFAULT
            ? "flexpool"
            : name(setting.strategy()).toLowerCase(Locale.ROOT));
  }

  private String seeds() {
    int count = comparison.seeds().size();
    return element(
        "p",
        count == 1
            ? "This is one run, on one random draw of homes. Another draw can differ widely, and"
                + " --seeds shows by how much."
            : "Each figure is the mean of %s runs, each on another random draw of homes. The lowest and the highest stand under it."
                .formatted(count));
  }

  private String ofFirstRun() {
    return comparison.runs().size() == 1
        ? ""
        : "<p class=\"about\">%s</p>"
            .formatted(
                escape(
                    "This is the first run alone: %s, with the seed %s."
                        .formatted(name(setting.strategy()), setting.world().seed())));
  }

  private String section(Comparison.Table table) {
    List<String> header =
        comparison.strategies().size() == 1
            ? List.of()
            : Stream.concat(
                    Stream.of("Strategy"), comparison.strategies().stream().map(HtmlReport::name))
                .toList();
    return "<section>"
        + element("h2", table.title())
        + "<p class=\"about\">"
        + escape(table.about())
        + "</p>"
        + table(
            header,
            table.lines().stream()
                .map(
                    line ->
                        row(
                            line.label(),
                            line.byStrategy().stream().map(HtmlReport::cell),
                            line.key().equals(BusinessCase.NET))))
        + "</section>";
  }

  private static String cell(Optional<Comparison.Spread> figure) {
    return figure
        .map(
            spread ->
                escape(spread.mean())
                    + (spread.range().isEmpty() ? "" : element("small", spread.range())))
        .orElse("&ndash;");
  }

  private String bills() {
    List<Bill.Month> months = comparison.runs().get(0).bills();
    if (months.isEmpty()) {
      return "";
    }
    Map<String, Function<Bill.Month, String>> columns = new LinkedHashMap<>();
    if (setting.contract().prices().isPresent()) {
      columns.put("Energy, unsteered", month -> cents(month.twins().energyCents()));
      columns.put("Energy, steered", month -> cents(month.steered().energyCents()));
    }
    if (setting.contract().peakChargePerKw() > 0) {
      columns.put("Peak in kW, unsteered", month -> Text.fixed(month.twins().peakKw(), 1));
      columns.put("Peak in kW, steered", month -> Text.fixed(month.steered().peakKw(), 1));
      columns.put("Peak charge, unsteered", month -> cents(month.twins().peakCents()));
      columns.put("Peak charge, steered", month -> cents(month.steered().peakCents()));
    }
    columns.put("Saving", month -> cents(month.savingCents()));
    return "<section><h2>The pool's bill, month by month</h2><p class=\"about\">Amounts are in %s. Each can be worked out from slots.csv.</p>"
            .formatted(setting.contract().currency())
        + ofFirstRun()
        + table(
            Stream.concat(Stream.of("Month"), columns.keySet().stream()).toList(),
            months.stream()
                .map(
                    month ->
                        row(
                            month.month()
                                + (month.isWhole()
                                    ? ""
                                    : ", " + month.days() + (month.days() == 1 ? " day" : " days")),
                            columns.values().stream().map(column -> column.apply(month)),
                            false)))
        + "</section>";
  }

  private static String cents(long cents) {
    return BigDecimal.valueOf(cents, 2).toPlainString();
  }

  private static String table(List<String> header, Stream<String> rows) {
    return "<div class=\"wide\"><table>"
        + (header.isEmpty()
            ? ""
            : header.stream()
                .map(text -> element("th", text))
                .collect(Collectors.joining("", "<thead><tr>", "</tr></thead>")))
        + rows.collect(Collectors.joining("", "<tbody>", "</tbody></table></div>"));
  }

  /** The cells are HTML. */
  private static String row(String label, Stream<String> cells, boolean isSum) {
    return (isSum ? "<tr class=\"sum\">" : "<tr>")
        + element("th", label)
        + cells.collect(Collectors.joining("</td><td>", "<td>", "</td></tr>"));
  }

  private static String list(String title, List<String> sentences) {
    return sentences.isEmpty()
        ? ""
        : (title.isEmpty() ? "" : element("h3", title))
            + sentences.stream()
                .map(text -> element("li", text))
                .collect(Collectors.joining("", "<ul>", "</ul>"));
  }

  private static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">";
  }

  /** The names of the user's files are among the text. */
  private static String escape(String text) {
    return Text.printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
