package dev.prefixmill.cli.output;

import dev.prefixmill.shard.Item;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.source.ItemMatch;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The output of {@code query}. It avoids println, which would flush after every line. */
public final class SuggestionPrinter {
  private final JsonReplyWriter reply = new JsonReplyWriter();
  private final PrintWriter out;

  public SuggestionPrinter(PrintWriter out) {
    this.out = out;
  }

  /** Prints the reply that the server would send, on one line. */
  public void printJson(
      LookupRequest request,
      LookupResult answer,
      List<ItemMatch> items,
      @Nullable QueryExplanation why) {
    String array = reply.items(items);
    reply.suggestions(request.typed(), answer);
    if (request.items() > 0) {
      reply.addItems(array);
    }
    out.print((why == null ? reply.toString() : why.addTo(reply.toString())) + "\n");
  }

  /** Prints one suggestion a line, under a heading with the typed text if asked to. */
  public void printText(
      LookupRequest request,
      LookupResult answer,
      @Nullable QueryExplanation why,
      boolean withHeading) {
    if (withHeading) {
      out.print("> " + SurfaceForm.clean(request.typed()) + "\n");
    }
    for (int i = 0; i < answer.size(); i++) {
      out.print(answer.text(i) + marks(answer, i) + "\n");
      if (why != null) {
        out.print("    " + why.scores().get(i) + "\n    " + why.likelihoods().get(i) + "\n");
      }
    }
    if (why != null && why.absence() != null) {
      out.print("'" + SurfaceForm.clean(request.typed()) + "' is absent: " + why.absence() + ".\n");
    }
  }

  public void printItems(List<ItemMatch> items) {
    for (ItemMatch match : items) {
      Item item = match.item();
      String details =
          Stream.of(
                  item.brand(),
                  item.price(),
                  item.category().isEmpty() ? "" : "in " + item.category())
              .filter(detail -> !detail.isEmpty())
              .collect(Collectors.joining(", "));
      out.print(
          match.title()
              + "\t("
              + ("item " + item.id()).strip()
              + (details.isEmpty() ? ")" : ")\t" + details)
              + "\n");
    }
  }

  /** The marks follow a tab, so that {@code cut -f1} gives the texts alone. */
  private static String marks(LookupResult answer, int i) {
    String marks =
        (answer.pinned(i) ? ", pinned" : "")
            + (answer.url(i).isEmpty() ? "" : ", to " + SurfaceForm.clean(answer.url(i)))
            + (answer.composed(i) ? ", composed" : "")
            + (answer.trending(i) ? ", trending" : "")
            + (answer.match(i) == MatchKind.PREFIX ? "" : ", " + answer.match(i))
            + answer.categories(i).stream()
                .map(name -> ", in " + name)
                .collect(Collectors.joining());
    return marks.isEmpty() ? "" : "\t(" + marks.substring(2) + ")";
  }
}
