package org.offgrid.fiji.command;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.File;
import org.junit.Test;
import org.offgrid.fiji.LocalizeCommand;
import org.scijava.annotations.Index;
import org.scijava.annotations.IndexItem;
import org.scijava.plugin.Plugin;

/** The manual as Help shows it, and messages as dialogs word them. */
public class HelpTextTest {
  @Test
  public void markdownBecomesHtmlAndCodeStaysAsTyped() {
    assertEquals(
        "<h2><a name=\"why-this-z\">Why this z?</a></h2>"
            + "<p><b>A</b> <a href=\"api.md#x\">b</a> c <code>z &lt; &#42;</code></p>"
            + "<table cellspacing=0><tr><th align=left> k <tr><td valign=top> a|b </table>"
            + "<div>**a**<br></div>",
        Markdown.toHtml(
            "## Why this z?\n\n**A** [b](api.md#x) [c](../c.sh)![d](d.png)\n`z < *`\n\n"
                + "| k |\n|---|\n| a\\|b |\n\n```sh\n**a**\n```\n"));
  }

  @Test
  public void everyDialogHasAPageAndLocalizeLeadsTheMenu() throws ReflectiveOperationException {
    int commands = 0;
    for (IndexItem<Plugin> item : Index.load(Plugin.class)) {
      if (item.className().matches("org\\.offgrid\\.fiji\\.\\w+Command")) {
        commands++;
        OffGridCommand command =
            (OffGridCommand) Class.forName(item.className()).getConstructor().newInstance();
        boolean hasDialog = !CommandKey.of(command).isEmpty();
        assertTrue(item.className(), !hasDialog || new File("docs", command.helpPage()).isFile());
        double weight = item.annotation().menu()[2].weight();
        assertEquals(command instanceof LocalizeCommand, weight <= MenuOrder.LOCALIZE);
      }
    }
    assertTrue(commands > 9);
  }

  @Test
  public void keysBecomeLabelsButNotInPathsQuotesOrProse() {
    KeyLabels labels = new KeyLabels(new LocalizeCommand());
    assertEquals(
        "\u201cAngles\u201d is wrong. Raise \u201cMaximum depth\u201d or give \u201cPSF\u201d=auto.",
        labels.reword("angles is wrong. Raise maxDepth or give psf=auto."));
    String untouched = "Cannot read /a/maxDepth/pixelSize.tif: the 4 angles of \"psfSigma\".";
    assertEquals(untouched, labels.reword(untouched));
  }
}
