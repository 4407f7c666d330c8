package dev.prefixmill.cli.command;

import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.error.Failure;
import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.job.privacy.PrivateText;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.RulesEditor.EditResult;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import picocli.CommandLine.Command;

@Command(
    name = "pin",
    description = {
      "Put texts first in the lists of their prefixes.",
      "A pin is shown as typed here, whether or not anyone searched for it. Earlier pins stand above later ones."
    },
    footerHeading = "%nExample:%n",
    footer = "  prefixmill pin --store store 'Gift cards'")
final class PinCommand extends RulesCommand {
  @Override
  void edit(RulesEditor editor) {
    refusePrivateTexts(editor);
    EditResult outcome = editor.pin(texts);
    report(outcome, "Pinned", "was already pinned");
    warn(
        editor.blockedAmong(texts, outcome.rules().blocks()),
        "will not be shown until it is unblocked");
    warnIfOnBlocklist(editor);
  }

  private void refusePrivateTexts(RulesEditor editor) {
    try {
      CatalogCodes codes = CatalogCodes.fromBytes(editor.attachment(Attachment.CODES));
      for (int i = 0; i < texts.size(); i++) {
        String text = SurfaceForm.clean(texts.get(i));
        PrivateText found = codes.privateIn(text, Folding.WITHOUT_ACCENTS.key(text));
        if (found != null) {
          throw new Failure(
              "text %d seems to hold %s, which is never published; pin it without that"
                  .formatted(i + 1, found.description()));
        }
      }
    } catch (NoClassDefFoundError serverJar) {
      ErrorOutput.warning(
          spec.commandLine().getErr(),
          "the server's jar cannot check a pin for personal data; bin/prefixmill does.");
    }
  }
}
