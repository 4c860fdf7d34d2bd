package io.flexpool.reading;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The words by which other programs say what a column holds. */
enum Keywords {
  OUTDOOR(
      "(outdoor|outside|aussen|außen|buiten)(?!.?(unit|einheit|gerät))|ambient|ext[eé]rieur|temperature_2m"
          + "|t2m|temp_air|dry.?bulb|external.?(air|temp)|tt_tu|tre200|(outdoor|outside).*temp"),
  INDOOR(
      "indoor(?!.?unit)|inside|room|raum|innen(?!einheit)|binnen|int[eé]rieur|internal.?(air|temp)"),
  GHI("<ghi>|global|shortwave|g\\(h\\)|allsky_sfc_sw_dwn|gre000"),
  DHI("<dhi>|diffus|gd\\(h\\)|allsky_sfc_sw_diff"),
  PRICE("price|preis|prix|prijs|pris"),
  OFFSET("offset"),

  /** Beside "room" or "outdoor", these make it something other than the air's temperature. */
  NOT_THE_AIR(
      "set.?(point|temp)|target|soll|consigne|humid|feucht|<rh>|co2|<dew|taupunkt|<wind>|wind.?speed|coil>|%"),

  OTHER_TEMPERATURE(
      "flow|return|supply|vorlauf|r[uü]cklauf|water|wasser|dhw|tank|speicher|brine|sole>|soil"
          + "|discharge|apparent|feels|wet.?bulb|module|cpu"),
  NOT_HORIZONTAL(
      "direct|direkt|beam|<dni>|tilt|plane|<poa>|\\(i\\)|clear.?sky|clrsky|<ir\\(h\\)|long.?wave"),

  /** What a column without a unit may hold, other than power. */
  NOT_POWER(
      "temp|<cop>|<id>|status|qualit|<mode>|volt|<current>(?!.?power)|freq|<hz>|pressure|druck|factor|faktor|<rpm>|speed|<hrs?>|hours"),

  SUN("irradia|radiation|strahlung|rayonnement|solar|<sun"),
  AT_START("start|begin|anfang|d[eé]but|<alt>|previous"),
  IRRADIATION("irradia|radiation|strahlung|insolation|rayonnement|/ ?(m\\^?[2²]|qm)"),
  HEAT(
      "<heat(?!.?pump|er|ing)|therm(al|isch|ique)|<th>|<q_?(dot|h|heat)>|w(ä|ae)rme(?!.?pumpe)|heizleistung|(?<!à"
          + " )chaleur|reactive|blind|apparent|schein"),
  RATING("capacity|<rated|<rating|nominal|nenn|installed|kwp"),
  AIR_HANDLER("<ahu>|air.?handl|<fan>|blower|indoor.?unit|inneneinheit"),

  /** In a history: a bound on the heat pump's power, or what it gives off. */
  NOT_DRAWN("<max|<min>|limit|set.?point|target|soll|output|produc|erzeug|deliver|yield"),

  /** In a history: a part of what the heat pump draws, or maybe heat. */
  PART(
      "circulat|umwälz|(?<!heat|heat.|wärme|waerme)pump|backup|back.up|<aux|immersion|heizstab|booster|heater|heating|dhw|hot.?water|warmwasser"),

  /** In a history: another meter of the building. */
  OTHER_METER("<pv>|solar|<grid>|netz|house|haus|mains|batter|<ev>|wallbox|import|export|feed.?in"),

  HEAT_PUMP(
      "heat.?pump|w(ä|ae)rmepumpe|warmtepomp|<hp>|<wp>|<pac>|compressor|verdichter|outdoor.?unit|<odu>|au(ß|ss)en(einheit|gerät)"),
  ONLY_HEAT_PUMP("^(heat.?pump|w(ä|ae)rmepumpe|hp|wp|compressor|outdoor.?unit|odu)$"),
  ELECTRIC("<p_?el>|<el>|elec|elek|élec|consum|consomm|verbrauch|verbruik|strom|<input>|aufnahme"),
  POWER("power|leistung|puissance|vermogen|energ|<load>|<last>|demand|limit");

  private final Pattern pattern;

  /** Angle brackets stand for the start and the end of a word. */
  Keywords(String words) {
    pattern =
        Pattern.compile(words.replaceAll("(?<!\\?)<", "(?<![a-z])").replace(">", "(?![a-z])"));
  }

  /** A file's name speaks for a column only if the column's own says nothing of what it holds. */
  boolean describe(Column column) {
    String own = String.join(" ", column.titles);
    return areIn(own)
        || (!column.label.isEmpty()
            && areIn(column.label)
            && Stream.of(OUTDOOR, INDOOR, GHI, DHI, OFFSET, HEAT_PUMP)
                .noneMatch(words -> words.areIn(own)));
  }

  /** What a file's name says that it holds. */
  static List<Keywords> of(String label) {
    return Stream.of(OUTDOOR, INDOOR, GHI, DHI, OFFSET, HEAT_PUMP, PART, OTHER_METER)
        .filter(words -> words.areIn(label))
        .toList();
  }

  boolean areInTitles(Column column) {
    return areIn(String.join(" ", column.titles));
  }

  private boolean areIn(String text) {
    return pattern.matcher(Column.plain(text)).find()
        || pattern.matcher(Column.plain(text.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " "))).find();
  }
}
