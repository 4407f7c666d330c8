package dev.prefixmill.cli.command;

import dev.prefixmill.store.Pin;
import dev.prefixmill.store.RulesChange;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "pin",
    description = {
      "Put texts first in the lists of their prefixes.",
      "A pin is shown as typed here, whether or not anyone searched for it. Earlier pins stand above later ones."
    },
    footerHeading = "%nExample:%n",
    sortOptions = false,
    footer = {
      "  prefixmill pin --store store 'Gift cards'",
      "  prefixmill pin --store store --url /returns --when 'send back' Returns"
    })
final class PinCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin StoreOption store;

  @Parameters(
      arity = "1..*",
      paramLabel = "TEXT",
      description = "Each argument is one pin, so put quotes around a phrase.")
  List<String> texts;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The page that it leads to, in place of a search: http(s) or relative.")
  String url = "";

  @Option(
      names = "--when",
      paramLabel = "TEXT",
      description = "Show it only while this is typed, as if this were a query. Repeatable.")
  List<String> when = new ArrayList<>();

  @Option(names = "--context", paramLabel = "NAME", description = "Show it only in this context.")
  String context = "";

  @Option(names = "--from", paramLabel = "TIME", description = "When it starts. Default: now.")
  @Nullable Instant from;

  @Option(names = "--until", paramLabel = "TIME", description = "When it ends. Default: never.")
  @Nullable Instant until;

  @Override
  public Integer call() {
    List<Pin> pins =
        texts.stream().map(text -> new Pin(text, url, when, context, from, until, "", 0)).toList();
    RulesEdit edit = new RulesEdit(spec, store.existing(), false);
    edit.refusePrivateTexts(pins);
    RulesChange change = edit.editor.pin(pins);
    edit.warn(
        RulesEdit.quoted(edit.editor.exceptPins(texts, change.pinned())), "was already pinned");
    edit.report(change);
    return ExitCodes.OK;
  }
}
