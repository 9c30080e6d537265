package limpid.internal.imagej;

import ij.ImagePlus;
import ij.gui.GenericDialog;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Label;
import java.awt.Panel;
import java.util.ArrayList;
import java.util.List;
import limpid.internal.command.Option;

/** A labelled widget for each of some options, in as many columns as a laptop's screen needs. */
final class Form {
  private static final int MOST_ROWS = 18;

  private final List<Widget> widgets = new ArrayList<>();

  /** Adds the form to a dialog. */
  Form(GenericDialog dialog, List<Option> options, ImagePlus current) {
    Panel panel = new Panel(new GridBagLayout());
    int columns = 1 + (options.size() - 1) / MOST_ROWS;
    int rows = (options.size() + columns - 1) / columns;
    for (Option option : options) {
      GridBagConstraints cell = new GridBagConstraints();
      cell.gridx = widgets.size() / rows * 2;
      cell.gridy = widgets.size() % rows;
      cell.anchor = GridBagConstraints.EAST;
      panel.add(new Label(option.label(), Label.RIGHT), cell);
      Widget widget = new Widget(option, dialog, current);
      cell.gridx++;
      cell.anchor = GridBagConstraints.WEST;
      panel.add(widget.panel, cell);
      widgets.add(widget);
    }
    dialog.addPanel(panel);
  }

  void load(Entries entries) {
    widgets.forEach(widget -> widget.set(entries.get(widget.option)));
  }

  void store(Entries entries) {
    widgets.forEach(widget -> entries.put(widget.option, widget.get()));
  }

  /** Returns a help page, which ImageJ shows without a browser. */
  static String help(String introduction, List<Option> options) {
    StringBuilder html = new StringBuilder("<html><body width=520><p>" + escaped(introduction));
    for (Option option : options) {
      html.append("<p><b>").append(escaped(option.label())).append("</b> (<tt>");
      html.append(option.key()).append("</tt>)<br>").append(escaped(option.description()));
    }
    return html.toString();
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }
}
