package org.offgrid.fiji.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a page of the manual into the HTML that Swing shows. Pictures are left out. */
final class Markdown {
  private static final Pattern HEADING = Pattern.compile("(#+) (.*)");
  private static final Pattern ITEM = Pattern.compile("\\s*(-|\\d+\\.) (.*)");
  private static final Pattern CODE = Pattern.compile("`([^`]*)`");

  private final StringBuilder html = new StringBuilder();
  private final List<String> block = new ArrayList<>();

  private Markdown() {}

  static String toHtml(String page) {
    Markdown writer = new Markdown();
    boolean inCode = false;
    for (String line : page.split("\r?\n")) {
      if (line.trim().startsWith("```")) {
        writer.endBlock();
        // Unlike <pre>, this wraps, so that one long line does not widen the page.
        writer.html.append(inCode ? "</div>" : "<div>");
        inCode = !inCode;
      } else if (inCode) {
        writer.html.append(escape(line).replace("  ", "&nbsp; ")).append("<br>");
      } else if (line.trim().isEmpty()) {
        writer.endBlock();
      } else {
        writer.block.add(line);
      }
    }
    writer.endBlock();
    return writer.html.toString();
  }

  static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }

  private void endBlock() {
    if (block.isEmpty()) {
      return;
    }
    Matcher heading = HEADING.matcher(block.get(0));
    if (heading.matches()) {
      String anchor = heading.group(2).toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "");
      html.append(
          String.format(
              "<h%1$s><a name=\"%2$s\">%3$s</a></h%1$s>",
              heading.group(1).length(), anchor.replace(' ', '-'), inline(heading.group(2))));
      block.remove(0);
      endBlock();
    } else if (block.get(0).startsWith("|")) {
      table();
    } else if (ITEM.matcher(block.get(0)).matches()) {
      list();
    } else {
      html.append("<p>").append(inline(String.join(" ", block))).append("</p>");
    }
    block.clear();
  }

  private void table() {
    html.append("<table cellspacing=0>");
    for (int row = 0; row < block.size(); row++) {
      if (row != 1) {
        html.append("<tr>");
        for (String cell : block.get(row).substring(1).split("(?<!\\\\)\\|")) {
          html.append(row == 0 ? "<th align=left>" : "<td valign=top>");
          html.append(inline(cell.replace("\\|", "|")));
        }
      }
    }
    html.append("</table>");
  }

  private void list() {
    String tag = block.get(0).trim().startsWith("-") ? "ul>" : "ol>";
    html.append('<').append(tag);
    for (String item : String.join("\n", block).split("(?m)^\\s*(-|\\d+\\.) ")) {
      html.append(item.isEmpty() ? "" : "<li>" + inline(item.replace('\n', ' ')));
    }
    html.append("</").append(tag);
  }

  private static String inline(String text) {
    StringBuffer guarded = new StringBuffer();
    Matcher code = CODE.matcher(escape(text));
    while (code.find()) {
      String literal = code.group(1).replace("*", "&#42;").replace("[", "&#91;");
      code.appendReplacement(guarded, Matcher.quoteReplacement("<code>" + literal + "</code>"));
    }
    return code.appendTail(guarded)
        .toString()
        .replaceAll("!\\[[^]]*]\\([^)]*\\)", "")
        .replaceAll("\\[([^]]*)]\\(((\\w+\\.md)?(#[\\w-]+)?)\\)", "<a href=\"$2\">$1</a>")
        .replaceAll("\\[([^]]*)]\\([^)]*\\)", "$1")
        .replaceAll("\\*\\*(.+?)\\*\\*", "<b>$1</b>");
  }
}
