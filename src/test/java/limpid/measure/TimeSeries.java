package limpid.measure;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import limpid.Options;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.option.Settings;
import limpid.testing.Drawing;
import limpid.testing.Movie;

/** The figures of docs/time-series.md; with a file name, its kymograph instead. */
public final class TimeSeries {
  private static final Shape SHAPE = new Shape(160, 160, 1);
  private static final Options ALONE = Options.defaults().threads(1);
  private static final double[] TARGETS = {3.3, 1.5, 3, 3};

  private TimeSeries() {}

  /** Prints the gains over frame by frame, or writes the picture. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length > 0) {
      ImageIO.write(kymograph(), "png", new File(arguments[0]));
      return;
    }
    Table table = new Table("specimen | slow flow | fast flow | jitter | bleaching");
    for (Drawing drawing : Drawing.values()) {
      Movie.Scene still = Movie.still(drawing, SHAPE, 40, 7);
      Movie.Scene[] scenes = {
        Movie.flowing(still, 0.3),
        Movie.flowing(still, 2),
        Movie.shaken(still, 3),
        (x, y, z, t) -> still.at(x, y, z, t) * Math.pow(0.9, t)
      };
      double[] gains = Arrays.stream(scenes).mapToDouble(TimeSeries::gain).toArray();
      table.row(
          IntStream.range(0, gains.length).allMatch(i -> gains[i] >= TARGETS[i]),
          "%s | %.1f | %.1f | %.1f | %.1f",
          Settings.label(drawing),
          gains[0],
          gains[1],
          gains[2],
          gains[3]);
    }
    table.exit();
  }

  private static double gain(Movie.Scene scene) {
    Movie movie = new Movie(SHAPE, 16, 1, scene);
    return movie.gain(movie.restore(null, ALONE.acrossTime(true)), movie.restore(null, ALONE));
  }

  /** One row over time: recorded, frame by frame, across time, and true. */
  private static BufferedImage kymograph() {
    Shape shape = new Shape(110, 64, 1);
    int row = shape.ny / 2;
    Movie.Scene tissue = Movie.still(Drawing.TISSUE, shape, 30, 5);
    Movie.Scene scene =
        (x, y, z, t) -> {
          double vesicle = t < 30 ? 15 : t < 45 ? 15 + 4 * (t - 30) : 75;
          double events = spot(x - vesicle, y - row) + (t % 25 == 12 ? spot(x - 92, y - row) : 0);
          return tissue.at(x + 5 * Math.sin(t / 9.0), y, z, t) + 25 * events;
        };
    Movie movie = new Movie(shape, 70, 1, scene);
    Volume[][] panels = {
      movie.counts,
      movie.frames(movie.restore(null, ALONE).image()),
      movie.frames(movie.restore(null, ALONE.acrossTime(true)).image()),
      movie.truth
    };
    int width = 2 * shape.nx + 6;
    BufferedImage picture =
        new BufferedImage(4 * width - 6, 3 * movie.truth.length, BufferedImage.TYPE_BYTE_GRAY);
    for (int y = 0; y < picture.getHeight(); y++) {
      for (int x = 0; x < picture.getWidth(); x++) {
        int column = x % width / 2;
        double grey = column < shape.nx ? 9 * panels[x / width][y / 3].get(column, row, 0) : 255;
        picture.getRaster().setSample(x, y, 0, Math.max(0, Math.min(255, grey)));
      }
    }
    return picture;
  }

  private static double spot(double x, double y) {
    return Math.exp(-(x * x + y * y) / 4);
  }
}
