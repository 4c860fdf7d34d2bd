package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.function.Function;

/** The {@code offset} and {@code limit} of a list. */
public class Paging {
  private static final int MAX_LIMIT = 1000;

  @QueryParam("offset")
  @DefaultValue("0")
  String offset = "0";

  @QueryParam("limit")
  @DefaultValue("100")
  String limit = "100";

  /** A part of a list of {@code total} items. */
  public record Page<T>(long total, int offset, List<T> items) {}

  <R, T> Page<T> of(PanacheQuery<R> query, Function<R, T> view) {
    return new Page<>(
        query.count(),
        first(),
        query.range(first(), first() + size() - 1).list().stream().map(view).toList());
  }

  <T> Page<T> of(List<T> all) {
    return new Page<>(all.size(), first(), all.stream().skip(first()).limit(size()).toList());
  }

  /** {@code fetch} turns one page's keys into its items. */
  <K, T> Page<T> of(List<K> keys, Function<List<K>, List<T>> fetch) {
    return new Page<>(keys.size(), first(), fetch.apply(of(keys).items));
  }

  private int first() {
    return whole("offset", offset, 0, 999_999_999);
  }

  private int size() {
    return whole("limit", limit, 1, MAX_LIMIT);
  }

  private static int whole(String name, String text, int min, int max) {
    Checks.require(
        text.matches("\\d{1,9}"), name + " must be a whole number, not " + Text.quote(text));
    return (int) Checks.within(name, Integer.parseInt(text), min, max);
  }
}
