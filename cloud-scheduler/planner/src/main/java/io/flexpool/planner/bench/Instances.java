package io.flexpool.planner.bench;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Offer;
import io.flexpool.planner.io.EnvelopeFile;
import io.flexpool.planner.problem.Fleet;
import io.flexpool.series.SlotValues;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/** Seeded problems, drawn from the authors' envelopes or from generated ones. */
final class Instances {
  private static final int SLOTS = 96;
  private static final int GENERATED = 25_000;
  private static final double MEAN_LOAD_KW = 3;

  /** The two problems of the experiment. */
  enum Kind {
    PEAK,
    SELF_CONSUMPTION;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * What the assets offer: the paper's envelopes, the same as whole offers, a released gateway's
   * shifts, or stores.
   */
  enum Form {
    ENVELOPES,
    PLAIN,
    SHIFTS,
    STORES;

    @Override
    public String toString() {
      return JsonBuilder.label(this);
    }
  }

  /** {@code level} is the target over the mean load; for self-consumption it sizes the PV. */
  record Key(Form form, Kind kind, int size, double level, int draw) {}

  /** A problem as the planner takes it. */
  record Instance(Fleet fleet, Request request) {}

  private final List<Flexibility> stock = new ArrayList<>();
  private final boolean authors;

  /** Reads the envelope files of a folder, or generates envelopes if it has none. */
  Instances(Path folder) {
    File[] files =
        folder
            .toFile()
            .listFiles((unused, name) -> name.endsWith(".json") || name.endsWith(".json.gz"));
    Arrays.stream(files == null ? new File[0] : files)
        .sorted()
        .forEach(file -> EnvelopeFile.read(file.toPath(), new Collector()));
    authors = !stock.isEmpty();
    Random random = new Random(0);
    while (!authors && stock.size() < GENERATED) {
      stock.add(generate(random));
    }
  }

  String origin() {
    return stock.size() + (authors ? " envelopes read from files" : " generated envelopes");
  }

  Instance draw(Key key) {
    Random random = new Random(31L * key.size + key.draw);
    Request request = request(key);
    Fleet.Builder fleet = Fleet.builderFor(request);
    for (int i = 0; i < key.size; i++) {
      Flexibility drawn = stock.get(random.nextInt(stock.size()));
      // Past the stock's size, copies are scaled a little, so that no two assets are alike.
      double factor = key.size > stock.size() ? random.nextDouble(0.9, 1.1) : 1;
      List<Envelope> envelopes =
          drawn.envelopes().stream()
              .map(
                  e ->
                      new Envelope(
                          e.durationSlots(),
                          e.downKw().map(kw -> factor * kw),
                          e.upKw().map(kw -> factor * kw)))
              .toList();
      fleet.add(new Flexibility("a" + i, drawn.baselineKw().map(kw -> factor * kw), envelopes));
    }
    return new Instance(fleet.build(), request);
  }

  /**
   * The assets that {@link #draw} takes, with more than their envelopes. Copies share their arrays.
   */
  List<Offer> offers(Key key) {
    Random random = new Random(31L * key.size + key.draw);
    Map<Integer, Flexibility> made = new HashMap<>();
    List<Offer> offers = new ArrayList<>();
    while (offers.size() < key.size) {
      Flexibility asset =
          made.computeIfAbsent(random.nextInt(stock.size()), i -> inForm(key.form, i));
      offers.add(Offers.of("a" + offers.size(), asset));
    }
    return offers;
  }

  private Flexibility inForm(Form form, int index) {
    Random random = new Random(7919L * index);
    return switch (form) {
      case ENVELOPES, PLAIN -> stock.get(index);
      case SHIFTS -> Offers.withShifts(stock.get(index), random);
      case STORES -> Offers.withStore(stock.get(index), random);
    };
  }

  static Request request(Key key) {
    Random random = new Random(key.draw);
    double noon = random.nextDouble(0.3, 0.5);
    double evening = random.nextDouble(0.3, 0.5);
    if (key.kind == Kind.SELF_CONSUMPTION) {
      // More than the pool can absorb at level 1, and less and less above it.
      double peakKw = key.size * (5 + 2 * noon) / Math.pow(key.level, 4);
      return new Request.SelfConsumption(
          SlotValues.generate(
              SLOTS,
              t ->
                  peakKw
                      * Math.max(0, Math.cos(Math.PI * (t - 50) / 40))
                      * (Math.abs(t - 50) < 20 ? 1 : 0)));
    }
    SlotValues shape =
        SlotValues.generate(
            SLOTS,
            t ->
                0.75
                    + 0.25 * hump(t, 33, 7)
                    + noon * hump(t, 46, 9)
                    + evening * hump(t, 73, 10)
                    + 0.015 * random.nextGaussian());
    double meanKw = MEAN_LOAD_KW * key.size;
    double scale = meanKw / shape.stream().average().orElseThrow();
    return new Request.Peak(shape.map(share -> scale * share), key.level * meanKw);
  }

  /**
   * A house whose baseline dips with the sun, and whose envelope is bounded by comfort or power.
   */
  private static Flexibility generate(Random random) {
    double maxKw = random.nextDouble(2, 5);
    double share = random.nextDouble(0.25, 0.55);
    double sun = random.nextDouble(0.2, 0.7);
    double phase = random.nextDouble(2 * Math.PI);
    double storeKw = random.nextDouble(0.6, 2);
    SlotValues baselineKw =
        SlotValues.generate(
            SLOTS + 12,
            t ->
                maxKw
                    * share
                    * (1 - sun * hump(t, 54, 11))
                    * (1 + 0.08 * Math.sin(t / 9.0 + phase)));
    Envelope envelope =
        new Envelope(
            12,
            SlotValues.generate(
                SLOTS,
                t ->
                    -Math.min(
                        storeKw * (1 + 0.1 * hump(t, 46, 12)),
                        baselineKw.window(t, 12).stream().min().orElseThrow())),
            SlotValues.generate(
                SLOTS,
                t ->
                    Math.min(
                        1.7 * storeKw * (1 - 0.15 * hump(t, 46, 12)),
                        maxKw - baselineKw.window(t, 12).max())));
    return new Flexibility("generated", baselineKw.window(0, SLOTS), List.of(envelope));
  }

  private static double hump(int slot, double centre, double width) {
    return Math.exp(-Math.pow((slot - centre) / width, 2) / 2);
  }

  private final class Collector implements EnvelopeFile.Sink {
    @Override
    public void offer(Offer offer) {
      undated(offer.flexibility());
    }

    @Override
    public void undated(Flexibility asset) {
      asset.baselineKw().requireSize("the baseline", SLOTS);
      stock.add(asset);
    }

    @Override
    public void refused(BadInputException refusal) {
      throw refusal;
    }
  }
}
