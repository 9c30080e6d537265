package limpid.internal.imagej;

import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Graphics2D;
import java.awt.GridLayout;
import java.awt.Label;
import java.awt.Panel;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.WindowEvent;
import java.awt.image.BufferedImage;
import java.util.List;
import limpid.internal.report.Section;

/** Before and after side by side, with a line on how far the picture has come. */
final class PreviewWindow extends ToolWindow {
  static final String TITLE = "Limpid preview";
  private static final long serialVersionUID = 1L;
  private static final int LEAST_SIDE = 256;
  private static final int MOST_SIDE = 448;
  private static final int MOST_HEIGHT = 540;
  private static final int GAP = 8;

  private final int side;
  private final Picture picture;
  private final Label state = new Label();
  private final Label progress = new Label();
  private final transient Runnable onClose;

  /** Opens beside a dialog, which makes room if it must. */
  PreviewWindow(Window dialog, Runnable onClose) {
    super(TITLE);
    this.onClose = onClose;
    Rectangle screen = GUI.getMaxWindowBounds(dialog);
    side =
        Math.max(LEAST_SIDE, Math.min(MOST_SIDE, (screen.width - dialog.getWidth() - 4 * GAP) / 2));
    picture = new Picture(2 * side + 3 * GAP, side + Section.CAPTION + GAP);
    state.setName("state");
    Panel lines = new Panel(new GridLayout(2, 1));
    lines.add(state);
    lines.add(progress);
    add(picture, BorderLayout.CENTER);
    add(lines, BorderLayout.NORTH);
    pack();
    int room = screen.x + screen.width - getWidth() - dialog.getWidth();
    dialog.setLocation(Math.max(screen.x, Math.min(dialog.getX(), room)), dialog.getY());
    // On a narrow screen it sticks out, rather than cover the dialog's buttons.
    setLocation(
        dialog.getX() + dialog.getWidth(),
        Math.max(screen.y, Math.min(dialog.getY(), screen.y + screen.height - MOST_HEIGHT - 100)));
    setAutoRequestFocus(false);
    setVisible(true);
  }

  /** Any thread may call this and the next two. */
  void draw(List<Section> sections) {
    BufferedImage before = sections.get(0).draw("Before", side, MOST_HEIGHT);
    BufferedImage after = sections.get(1).draw("After", side, MOST_HEIGHT);
    BufferedImage both =
        new BufferedImage(2 * side + 3 * GAP, before.getHeight() + GAP, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = Section.pen(both);
    pen.drawImage(before, GAP, 0, null);
    pen.drawImage(after, side + 2 * GAP, 0, null);
    pen.dispose();
    EventQueue.invokeLater(
        () -> {
          Dimension size = new Dimension(both.getWidth(), both.getHeight());
          picture.set(both);
          if (isShowing() && !size.equals(picture.getPreferredSize())) {
            picture.setPreferredSize(size);
            picture.invalidate();
            pack();
          }
        });
  }

  void state(String text) {
    setLater(state, text);
  }

  void progress(String text) {
    setLater(progress, text);
  }

  /** A long text is cut off, and does not widen the window. */
  private static void setLater(Label label, String text) {
    EventQueue.invokeLater(
        () -> {
          label.setPreferredSize(new Dimension(LEAST_SIDE, label.getHeight()));
          label.setText(" " + text);
        });
  }

  @Override
  public void windowClosing(WindowEvent event) {
    onClose.run();
  }
}
