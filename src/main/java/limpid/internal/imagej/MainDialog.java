package limpid.internal.imagej;

import ij.ImagePlus;
import ij.gui.GenericDialog;
import ij.gui.NonBlockingGenericDialog;
import java.awt.Button;
import java.awt.Color;
import java.awt.FlowLayout;
import java.awt.GridBagConstraints;
import java.awt.Insets;
import java.awt.Label;
import java.awt.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import limpid.internal.command.CommandSpec;
import limpid.internal.command.Commands;
import limpid.internal.command.Option;
import limpid.internal.command.Restores;
import limpid.internal.command.Style;
import limpid.internal.option.MacroText;

/**
 * A command's dialog: its plain options, and a button for each group of the others. It does not
 * block ImageJ, so the user can draw a selection for the preview.
 */
final class MainDialog {
  private static final int LONGEST_LINE = 70;

  private final CommandSpec spec;
  private final ImagePlus image;
  private final Entries entries;
  private final GenericDialog dialog;
  private final Label alsoSet = new Label(String.format("%" + 2 * LONGEST_LINE + "s", ""));
  private final Preview preview = new Preview();
  private final Form form;

  MainDialog(CommandSpec spec, ImagePlus image, Entries entries) {
    this.spec = spec;
    this.image = spec.styled(Style.CURRENT).isPresent() ? image : null;
    this.entries = entries;
    dialog = new NonBlockingGenericDialog(spec.menuLabel().replace("...", ""));
    dialog.setInsets(0, 5, 5);
    dialog.addMessage(MenuRun.wrapped(spec.description()) + subject());
    form = new Form(dialog, page(spec, ""), this.image);
    form.load(entries);
    store();
    dialog.addPanel(buttons(), GridBagConstraints.WEST, new Insets(8, 0, 0, 0));
    Panel line = new Panel(new FlowLayout(FlowLayout.LEFT, 5, 0));
    alsoSet.setForeground(new Color(0xa04000));
    line.add(alsoSet);
    dialog.addPanel(line);
    dialog.addHelp(Form.help(spec.description(), page(spec, "")));
    // The label keeps the width of its blanks.
    dialog.pack();
    alsoSet.setPreferredSize(alsoSet.getSize());
    showHiddenEntries();
  }

  /** Waits for the user. Returns true on OK, with the entries brought up to date. */
  boolean ask() {
    dialog.showDialog();
    preview.close();
    store();
    return dialog.wasOKed();
  }

  private String subject() {
    if (image == null) {
      return "";
    }
    boolean restores = Restores.class.isAssignableFrom(spec.type());
    return "\nImage: "
        + shortened(image.getTitle())
        + (restores ? "\nIf it has a selection, only that part is restored." : "");
  }

  private Panel buttons() {
    Panel panel = new Panel(new FlowLayout(FlowLayout.LEFT, 5, 0));
    if (spec.styled(Style.FORWARDED).isPresent()) {
      button(panel, "PSF and options...", () -> restoration().ifPresent(it -> open(it, "")));
    }
    for (String group : groups(spec)) {
      button(panel, group + "...", () -> open(spec, group));
    }
    button(panel, "Reset", this::reset);
    if (Restores.class.isAssignableFrom(spec.type())) {
      button(panel, "Preview", () -> preview.start(spec, image, entries.asOptions()));
    }
    Arrays.stream(panel.getComponents()).forEach(button -> button.addKeyListener(dialog));
    return panel;
  }

  private void button(Panel panel, String label, Runnable action) {
    Button button = new Button(label);
    button.addActionListener(
        event -> {
          store();
          action.run();
          showHiddenEntries();
        });
    panel.add(button);
  }

  private void reset() {
    entries.clear();
    form.load(entries);
  }

  /** The first page of a batch's command has the buttons for that command's other pages. */
  private void open(CommandSpec owner, String group) {
    List<Option> options = page(owner, group);
    if (!owner.equals(spec)) {
      options.removeIf(option -> spec.input(option.key()).isPresent());
    }
    String title = (owner.menuLabel().replace("...", "") + " " + group).trim();
    GenericDialog page = new GenericDialog(title);
    Form pageForm = new Form(page, options, image);
    pageForm.load(entries);
    if (group.isEmpty()) {
      Panel panel = new Panel(new FlowLayout(FlowLayout.LEFT, 5, 0));
      groups(owner).forEach(other -> button(panel, other + "...", () -> open(owner, other)));
      page.addPanel(panel, GridBagConstraints.WEST, new Insets(8, 0, 0, 0));
    }
    page.addHelp(Form.help("An empty field takes its default.", options));
    page.showDialog();
    if (page.wasOKed()) {
      pageForm.store(entries);
    }
  }

  /** Also drops entries that no page shows, as after a change of the batch's command. */
  private void store() {
    form.store(entries);
    Optional<CommandSpec> target = restoration();
    for (String key : entries.asOptions().keySet()) {
      if (!spec.input(key).isPresent() && !target.flatMap(it -> it.input(key)).isPresent()) {
        entries.remove(key);
      }
    }
  }

  private Optional<CommandSpec> restoration() {
    return spec.styled(Style.RESTORATION).map(entries::get).map(Commands::named);
  }

  /** A remembered value behind a button must not act unseen. */
  private void showHiddenEntries() {
    Map<String, String> hidden = new LinkedHashMap<>(entries.asOptions());
    page(spec, "").forEach(option -> hidden.remove(option.key()));
    alsoSet.setText(hidden.isEmpty() ? "" : shortened("Also set: " + MacroText.format(hidden)));
  }

  private static String shortened(String text) {
    return text.length() <= LONGEST_LINE ? text : text.substring(0, LONGEST_LINE) + "...";
  }

  /** From the most used to the least: Optics, Camera, Expert, and then any other. */
  private static Set<String> groups(CommandSpec owner) {
    List<String> order = new ArrayList<>(Arrays.asList("Optics", "Camera", "Expert"));
    owner.inputs().forEach(option -> order.add(option.group()));
    Set<String> groups = new TreeSet<>(Comparator.comparingInt(order::indexOf));
    owner.inputs().forEach(option -> groups.add(option.group()));
    groups.remove("");
    return groups;
  }

  private static List<Option> page(CommandSpec owner, String group) {
    List<Option> options = new ArrayList<>(owner.inputs());
    options.removeIf(
        option ->
            option.is(Style.CURRENT)
                || option.is(Style.FORWARDED)
                || !option.group().equals(group));
    return options;
  }
}
