package limpid.internal.report;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.image.Hypervolume;
import limpid.internal.image.Scale;
import limpid.internal.option.Numbers;

/** A plane of a volume and, for a stack, the xz cut along one of its rows, ready to be drawn. */
public final class Section {
  /** The height of the caption above the picture. */
  public static final int CAPTION = 22;

  private static final int GAP = 6;
  private static final Color MARK = new Color(0xe69f00);

  private final Volume plane;
  private final Volume cut;
  private final int row;
  private final Scale scale;
  private double stretch;

  /**
   * Reads a box of one channel and frame.
   *
   * @param box its x and y
   * @param row the cut's place, from the top of the box
   */
  public Section(Hypervolume image, int channel, int frame, int slice, Rectangle box, int row) {
    this.row = row;
    int slices = image.shape().nz;
    plane = image.read(channel, frame, box.x, box.y, slice, new Shape(box.width, box.height, 1));
    cut =
        slices == 1
            ? null
            : image.read(channel, frame, box.x, box.y + row, 0, new Shape(box.width, 1, slices));
    scale = image.metadata().scale;
    stretch = scale.proportions()[2] / scale.proportions()[0];
  }

  /** Takes the voxel's sides in micrometres from the options, where they are not null. */
  public Section withVoxel(Double pixelSize, Double zStep) {
    double typed =
        (zStep == null ? scale.side(2) : zStep) / (pixelSize == null ? scale.side(0) : pixelSize);
    stretch = typed > 0 ? typed : stretch;
    return this;
  }

  /** Returns the row of a box with the most contrast, through which a cut shows most. */
  public static int richestRow(
      Hypervolume image, int channel, int frame, int slice, Rectangle box) {
    Volume plane =
        image.read(channel, frame, box.x, box.y, slice, new Shape(box.width, box.height, 1));
    return IntStream.range(0, box.height)
        .boxed()
        .max(Comparator.comparingDouble(y -> variance(plane.rows[y])))
        .get();
  }

  static double variance(float[] values) {
    double[] finite =
        IntStream.range(0, values.length)
            .mapToDouble(i -> values[i])
            .filter(Double::isFinite)
            .toArray();
    double mean = Arrays.stream(finite).average().orElse(0);
    return Arrays.stream(finite).map(value -> (value - mean) * (value - mean)).average().orElse(0);
  }

  /** Returns the picture in the section's own range, as large as fits. */
  public BufferedImage draw(String name, int width, int mostHeight) {
    DisplayRange range = new DisplayRange().cover(plane);
    if (cut != null) {
      range.cover(cut);
    }
    return draw(
        name + ", " + brief(range.low()) + " to " + brief(range.high()),
        width,
        mostHeight,
        value -> (value - range.low()) / (range.high() - range.low()));
  }

  /** Returns the picture, with values mapped to greys from 0 to 1. */
  BufferedImage draw(String caption, int width, int mostHeight, DoubleUnaryOperator grey) {
    // A deep stack is squeezed, so that the plane keeps a readable size.
    double depth =
        cut == null
            ? 0
            : Math.min(cut.shape.nz * stretch, Math.max(plane.shape.nx, plane.shape.ny));
    double room = mostHeight - CAPTION - (cut == null ? 0 : GAP);
    double zoom = Math.min((double) width / plane.shape.nx, room / (plane.shape.ny + depth));
    int across = scaled(plane.shape.nx, zoom);
    int top = CAPTION + scaled(plane.shape.ny, zoom);
    int height = cut == null ? top : top + GAP + scaled(depth, zoom);
    BufferedImage picture = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = pen(picture);
    pen.drawString(caption, 0, CAPTION - 6);
    pen.drawImage(greys(plane, grey), 0, CAPTION, across, top - CAPTION, null);
    if (cut != null) {
      pen.drawImage(greys(cut, grey), 0, top + GAP, across, height - top - GAP, null);
      pen.setColor(MARK);
      int y = CAPTION + (int) ((row + 0.5) * zoom);
      pen.fillRect(0, y - 1, 8, 2);
      pen.fillRect(across - 8, y - 1, 8, 2);
      pen.drawString(depth < cut.shape.nz * stretch ? "xz, squeezed" : "xz", 4, top + GAP + 15);
    }
    pen.dispose();
    return picture;
  }

  /** Returns the brightest value of the plane. */
  double peak() {
    return plane.statistics().getMax();
  }

  /** Clears a picture to white, and returns a black pen for it. */
  public static Graphics2D pen(BufferedImage picture) {
    Graphics2D pen = picture.createGraphics();
    pen.setColor(Color.WHITE);
    pen.fillRect(0, 0, picture.getWidth(), picture.getHeight());
    pen.setColor(Color.BLACK);
    pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 14));
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    return pen;
  }

  private static String brief(double value) {
    return Math.abs(value) >= 100 ? Long.toString(Math.round(value)) : Numbers.rounded(value);
  }

  private static int scaled(double length, double zoom) {
    return (int) Math.max(1, length * zoom);
  }

  private static BufferedImage greys(Volume values, DoubleUnaryOperator grey) {
    BufferedImage picture =
        new BufferedImage(values.shape.nx, values.rows.length, BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < values.rows.length; y++) {
      for (int x = 0; x < values.shape.nx; x++) {
        int level = (int) Math.max(0, Math.min(255, 256 * grey.applyAsDouble(values.rows[y][x])));
        picture.setRGB(x, y, level * 0x010101);
      }
    }
    return picture;
  }
}
