package io.flexpool.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.ext.heading.anchor.HeadingAnchorExtension;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.junit.jupiter.api.Test;

class DocsTest {
  private static final Pattern LOCAL_LINK =
      Pattern.compile(" (?:href|src)=\"(?!https?:)([^\"#]*)#?([^\"]*)\"");

  @Test
  void everyLinkLeadsToItsFileAndHeadingAndEveryPageIsLinked() throws IOException {
    List<Path> pages =
        new ArrayList<>(
            List.of(
                Folders.home().resolve("README.md"), Folders.home().resolve("CONTRIBUTING.md")));
    List<Path> docs;
    try (Stream<Path> files = Files.list(Folders.home().resolve("docs"))) {
      docs = files.map(Path::normalize).toList();
    }
    docs.stream().filter(file -> file.toString().endsWith(".md")).forEach(pages::add);

    List<String> broken = new ArrayList<>();
    Set<Path> linked = new HashSet<>();
    for (Path page : pages) {
      for (MatchResult link : LOCAL_LINK.matcher(html(page)).results().toList()) {
        Path target =
            (link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1))).normalize();
        if (!link.group(1).isEmpty()) {
          linked.add(target);
        }
        if (!Files.exists(target)
            || (!link.group(2).isEmpty()
                && !html(target).contains(" id=\"" + link.group(2) + "\""))) {
          broken.add(page.getFileName() + ":" + link.group());
        }
      }
    }

    assertThat(broken).isEmpty();
    assertThat(linked).containsAll(docs);
  }

  /** Headings get their ids as on GitHub. */
  private static String html(Path page) throws IOException {
    return HtmlRenderer.builder()
        .extensions(List.of(HeadingAnchorExtension.create()))
        .build()
        .render(Parser.builder().build().parse(Files.readString(page)));
  }
}
