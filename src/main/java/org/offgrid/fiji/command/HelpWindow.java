package org.offgrid.fiji.command;

import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Scanner;
import javax.swing.JButton;
import javax.swing.JDialog;
import javax.swing.JEditorPane;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.event.HyperlinkEvent;

/** Shows the manual, whose pages the jar holds, so that it needs no network and no browser. */
public final class HelpWindow {
  private static final String FOLDER = "/org/offgrid/manual/";
  private static final String STYLE =
      "<html><style>body {font-family: sans-serif; font-size: 13pt; margin: 12px; color: black}"
          + " td, th {border-bottom: 1px solid #cccccc} code, div {font-size: 12pt}"
          + " div {font-family: monospace; background: #f2f2f2; margin-top: 8px; padding: 4px}</style><body>";

  private final JEditorPane view = new JEditorPane("text/html", "");
  private final JButton back = Widgets.button("Back", null, this::goBack);
  private final Deque<String> visited = new ArrayDeque<>();
  private final String firstPage;
  private final String fields;

  private HelpWindow(String firstPage, String fields) {
    this.firstPage = firstPage;
    this.fields = fields;
  }

  /** Opens a page, such as {@code explore.md}. For the event thread. */
  public static void show(String page) {
    new HelpWindow(page, "").open();
  }

  /** Opens a command's page, followed by what each field of its dialog means. */
  static void show(OffGridCommand command) {
    StringBuilder fields = new StringBuilder("<h2>The dialog's fields</h2><table cellspacing=0>");
    fields.append("<tr><th align=left>Field<th align=left>Key<th align=left>Meaning");
    for (List<CommandKey> group : CommandKey.byGroup(command).values()) {
      for (CommandKey key : group) {
        fields.append("<tr valign=top><td>" + key.label() + "<td><code>" + key.name() + "</code>");
        fields.append("<td>" + Markdown.escape(key.description()));
      }
    }
    new HelpWindow(command.helpPage(), fields + "</table>").open();
  }

  private void open() {
    view.setName("help");
    view.setEditable(false);
    view.setBackground(Color.WHITE);
    view.addHyperlinkListener(
        event -> {
          if (event.getEventType() == HyperlinkEvent.EventType.ACTIVATED) {
            String link = event.getDescription();
            visit(link.startsWith("#") ? visited.peek().split("#")[0] + link : link);
          }
        });
    JPanel head = new JPanel(new FlowLayout(FlowLayout.LEFT));
    head.add(back);
    JDialog window = Windows.dialog("OffGrid Help");
    window.add(head, BorderLayout.NORTH);
    window.add(new JScrollPane(view));
    window.setSize(820, Math.min(700, GUI.getMaxWindowBounds().height));
    GUI.centerOnImageJScreen(window);
    visit(firstPage);
    window.setVisible(true);
  }

  private void goBack() {
    visited.pop();
    visit(visited.pop());
  }

  private void visit(String link) {
    visited.push(link);
    back.setEnabled(visited.size() > 1);
    String[] parts = link.split("#");
    view.setText(STYLE + html(parts[0]) + (parts[0].equals(firstPage) ? fields : ""));
    view.setCaretPosition(0);
    if (parts.length > 1) {
      EventQueue.invokeLater(() -> view.scrollToReference(parts[1]));
    }
  }

  private static String html(String page) {
    InputStream stream = HelpWindow.class.getResourceAsStream(FOLDER + page);
    if (stream == null) {
      return "<p>This build does not hold the page docs/" + page + ".";
    }
    try (Scanner text = new Scanner(stream, "UTF-8")) {
      return Markdown.toHtml(text.useDelimiter("\\A").next());
    }
  }
}
