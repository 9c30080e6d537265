package limpid.internal.restore;

import limpid.internal.finding.Finding;
import limpid.internal.finding.Finding.Kind;
import limpid.internal.finding.Finding.Severity;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Region;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.noise.NoiseEstimate;

/**
 * What the fit leaves of the data. Under a right model that is noise alone, so structure in it
 * shows a fault of any kind, foreseen or not.
 */
final class Residuals {
  /** Residuals of this many standard deviations draw a warning. Less also warns of a rough gain. */
  private static final double MISFIT = 1.3;

  /**
   * An error of this share of the light does not count against the fit. Less doubts every bright,
   * real stack.
   */
  private static final double HARMLESS_ERROR = 0.02;

  /**
   * Structure in this share of the blocks lowers the verdict. Less also doubts a few bright points.
   */
  private static final double STRUCTURED_SHARE = 0.002;

  private static final int BLOCK = 4;

  /** Standard errors that noise does not reach, in all the blocks or lines of an image. */
  private static final double BEYOND_NOISE = 6;

  private final Volume counts;
  private final Volume predicted;

  /** Takes both in photons, background included, with NaN for the counts that were left out. */
  Residuals(Volume counts, Volume predicted) {
    this.counts = counts;
    this.predicted = predicted;
  }

  /** Returns (data - prediction) / noise; 0 for the pixels that were left out. */
  Volume normalised() {
    return Volume.of(
        counts.shape,
        (x, y, z) ->
            Float.isNaN(counts.get(x, y, z))
                ? 0
                : (counts.get(x, y, z) - predicted.get(x, y, z))
                    / Math.sqrt(predicted.get(x, y, z)));
  }

  /** Reports the clearest structure, if there is any, by its place in the whole image. */
  void judge(NoiseEstimate noise, Region place, Findings findings) {
    Shape shape = counts.shape;
    Sums blocks =
        new Sums(
            new Shape((shape.nx + BLOCK - 1) / BLOCK, (shape.ny + BLOCK - 1) / BLOCK, shape.nz),
            noise.spread(0) * noise.spread(1));
    Sums columns = new Sums(new Shape(shape.nx, 1, shape.nz), noise.spread(1));
    Sums rows = new Sums(new Shape(1, shape.ny, shape.nz), noise.spread(0));
    double misfit = addUp(blocks, columns, rows);
    String remedy =
        " Look at the 'residuals': the PSF may be wider than the real one, the gain or lambda too low, or the sensor faulty.";
    if (misfit > MISFIT) {
      findings.add(
          Finding.of(
              Kind.MISFIT,
              misfit > 1.5 * MISFIT ? Severity.UNRELIABLE : Severity.CHECK,
              "The data differ from the fit by %.1f times the noise." + remedy,
              misfit));
    } else if (blocks.findOutliers() > STRUCTURED_SHARE) {
      findings.add(
          Finding.of(
              Kind.MISFIT,
              Severity.CHECK,
              "The fit leaves structure in %.1f%% of the image, most at x = %d, y = %d." + remedy,
              100 * blocks.findOutliers(),
              place.from(0) + BLOCK * blocks.worst[0],
              place.from(1) + BLOCK * blocks.worst[1]));
    } else if (columns.findOutliers() > 0) {
      findings.add(
          Finding.of(
              Kind.MISFIT,
              Severity.CHECK,
              "The fit leaves a line along the column x = %d." + remedy,
              place.from(0) + columns.worst[0]));
    } else if (rows.findOutliers() > 0) {
      findings.add(
          Finding.of(
              Kind.MISFIT,
              Severity.CHECK,
              "The fit leaves a line along the row y = %d." + remedy,
              place.from(1) + rows.worst[1]));
    }
  }

  /** Fills the sums, and returns the residuals' size over that of noise and a harmless error. */
  private double addUp(Sums blocks, Sums columns, Sums rows) {
    Shape shape = counts.shape;
    float[] excess = new float[shape.nx];
    float[] mean = new float[shape.nx];
    float[] work = new float[shape.nx];
    double squares = 0;
    double allowed = Rows.TINY;
    for (int r = 0; r < counts.rows.length; r++) {
      int y = r % shape.ny;
      int z = r / shape.ny;
      subtractWhereSeen(excess, mean, counts.rows[r], predicted.rows[r]);
      blocks.add(y / BLOCK, z, BLOCK, excess, mean);
      columns.add(0, z, 1, excess, mean);
      rows.add(y, z, shape.nx, excess, mean);
      Rows.shift(work, mean, 1);
      Rows.multiply(excess, excess, excess);
      Rows.divide(excess, excess, work);
      squares += Rows.sum(excess);
      Rows.divide(work, mean, work);
      allowed += Rows.sum(work) + HARMLESS_ERROR * HARMLESS_ERROR * Rows.dot(work, mean, work);
    }
    return Math.sqrt(squares / allowed);
  }

  private static void subtractWhereSeen(
      float[] excess, float[] mean, float[] counts, float[] predicted) {
    for (int x = 0; x < counts.length; x++) {
      boolean isSeen = !Float.isNaN(counts[x]);
      excess[x] = isSeen ? counts[x] - predicted[x] : 0;
      mean[x] = isSeen ? predicted[x] : 0;
    }
  }

  /** The excess and the prediction, added up over blocks or lines. */
  private static final class Sums {
    final int[] worst = new int[2];
    private final Volume excesses;
    private final Volume means;
    private final double spread;

    Sums(Shape shape, double spread) {
      excesses = new Volume(shape);
      means = new Volume(shape);
      this.spread = spread;
    }

    /** Adds a row of the image, of which so many pixels go into each sum. */
    void add(int y, int z, int pixels, float[] excess, float[] mean) {
      addBinned(excesses.row(y, z), excess, pixels);
      addBinned(means.row(y, z), mean, pixels);
    }

    private static void addBinned(float[] sums, float[] row, int pixels) {
      if (pixels == 1) {
        Rows.add(sums, sums, row);
        return;
      }
      for (int i = 0; i < sums.length; i++) {
        sums[i] += (float) Rows.sum(row, i * pixels, Math.min(row.length, (i + 1) * pixels));
      }
    }

    /**
     * Returns the share of the sums that are beyond noise and beyond a harmless error, and notes
     * the worst.
     */
    double findOutliers() {
      long count = 0;
      double most = 0;
      for (int r = 0; r < means.rows.length; r++) {
        for (int x = 0; x < means.shape.nx; x++) {
          double mean = means.rows[r][x];
          // Three photons more allow for the long tail of small counts.
          double size =
              (Math.abs(excesses.rows[r][x]) - HARMLESS_ERROR * mean)
                  / Math.sqrt(spread * (mean + 3));
          count += size > BEYOND_NOISE ? 1 : 0;
          if (size > most) {
            most = size;
            worst[0] = x;
            worst[1] = r % means.shape.ny;
          }
        }
      }
      return (double) count / means.shape.voxels();
    }
  }
}
