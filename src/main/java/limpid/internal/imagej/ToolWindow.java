package limpid.internal.imagej;

import ij.IJ;
import ij.gui.GUI;
import ij.plugin.frame.PlugInFrame;
import java.awt.Canvas;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Image;
import java.awt.Rectangle;
import java.awt.event.WindowEvent;

/** A window that is no image, so it never becomes the current one, and that macros never see. */
abstract class ToolWindow extends PlugInFrame {
  private static final long serialVersionUID = 1L;

  ToolWindow(String title) {
    super(title);
    setResizable(false);
  }

  /** ImageJ would record run("Close"), which on replay closes the result. */
  @Override
  public void windowClosing(WindowEvent event) {
    close();
  }

  /** Puts the window there, or as near as the screen allows. */
  final void place(int x, int y) {
    Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
    setLocation(
        Math.max(screen.x, Math.min(x, screen.x + screen.width - getWidth())),
        Math.max(screen.y, Math.min(y, screen.y + screen.height - getHeight())));
  }

  /** Shows an image at its own size. */
  static final class Picture extends Canvas {
    private static final long serialVersionUID = 1L;
    private transient volatile Image image;

    Picture(int width, int height) {
      setPreferredSize(new Dimension(width, height));
      // ImageJ's listener is what notes Esc.
      addKeyListener(IJ.getInstance());
    }

    void set(Image next) {
      image = next;
      repaint();
    }

    /** Not clearing first keeps it from flickering. */
    @Override
    public void update(Graphics graphics) {
      paint(graphics);
    }

    @Override
    public void paint(Graphics graphics) {
      graphics.drawImage(image, 0, 0, null);
    }
  }
}
