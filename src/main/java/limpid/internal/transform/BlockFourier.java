package limpid.internal.transform;

import java.util.Arrays;
import limpid.internal.grid.Mirror;
import limpid.internal.grid.Rows;

/**
 * The Fourier transforms of a row of overlapping, square blocks under a sine window. White noise
 * has its variance at every frequency, and the blocks of all rows add up to the plane again.
 *
 * <p>A spectrum has one array for each frequency along x. In it, the frequencies along y from 0 to
 * half the side follow one another, each with all the blocks. One thread may use it at a time.
 */
public final class BlockFourier {
  /** The real and the imaginary parts. */
  public final class Spectrum {
    public final float[][] re = newPowers();
    public final float[][] im = newPowers();
  }

  public final int blocks;

  private final int side;
  private final int step;
  private final int width;
  private final RowFft fft;

  /** Its squares sum to 1. */
  private final float[] window;

  /** Where the FFT leaves each frequency. */
  private final int[] positions;

  private final float[][] linesRe;
  private final float[][] linesIm;

  /**
   * Takes blocks of an even side, which start at every step from {@code step - side} on. The step
   * divides the side.
   */
  public BlockFourier(int side, int step, int width) {
    this.side = side;
    this.step = step;
    this.width = width;
    blocks = count(side, step, width);
    fft = RowFft.of(side);
    window = new float[side];
    positions = new int[side];
    for (int i = 0; i < side; i++) {
      window[i] = (float) (Math.sqrt(2.0 / side) * StrictMath.sin(Math.PI * (i + 0.5) / side));
      positions[fft.frequency(i)] = i;
    }
    linesRe = new float[side][(blocks - 1) * step + side];
    linesIm = new float[side][linesRe[0].length];
  }

  /** Returns how many blocks touch an axis of that length. */
  public static int count(int side, int step, int length) {
    return (length + side - 1) / step;
  }

  /** Returns zeros that are laid out as a spectrum is. */
  public float[][] newPowers() {
    return new float[side][(side / 2 + 1) * blocks];
  }

  /** Returns the array of a spectrum that holds a frequency along x, which may be negative. */
  public int position(int frequency) {
    return positions[Math.floorMod(frequency, side)];
  }

  /** Transforms {@code side} rows, which are mirrored at their ends. */
  public void forward(float[][] rows, Spectrum out) {
    for (int j = 0; j < side; j++) {
      extend(linesRe[j], rows[j]);
      Rows.scale(linesRe[j], window[j], linesRe[j]);
      Arrays.fill(linesIm[j], 0);
    }
    fft.forward(linesRe, linesIm, 0);
    for (int v = 0; v <= side / 2; v++) {
      for (int i = 0; i < side; i++) {
        gather(out.re[i], v * blocks, linesRe[positions[v]], i);
        gather(out.im[i], v * blocks, linesIm[positions[v]], i);
      }
    }
    fft.forward(out.re, out.im, 0);
  }

  /** Returns each block's mean under the squared window. */
  public float[] means(float[][] rows) {
    float[] columns = new float[width];
    for (int j = 0; j < side; j++) {
      Rows.addScaled(columns, columns, window[j] * window[j], rows[j]);
    }
    extend(linesRe[0], columns);
    float[] means = new float[blocks];
    for (int block = 0; block < blocks; block++) {
      for (int i = 0; i < side; i++) {
        means[block] += window[i] * window[i] * linesRe[0][block * step + i];
      }
    }
    return means;
  }

  /** Writes the blocks' share of their rows, and overwrites the spectrum. */
  public void inverse(Spectrum spectrum, float[][] rows) {
    fft.inverse(spectrum.re, spectrum.im, 0);
    for (int v = 0; v < side; v++) {
      Arrays.fill(linesRe[positions[v]], 0);
      Arrays.fill(linesIm[positions[v]], 0);
      // A frequency stands for its conjugate too, unless it is its own.
      float weight = v % (side / 2) == 0 ? 1 : 2;
      for (int i = 0; v <= side / 2 && i < side; i++) {
        scatter(linesRe[positions[v]], i, weight * window[i], spectrum.re[i], v * blocks);
        scatter(linesIm[positions[v]], i, weight * window[i], spectrum.im[i], v * blocks);
      }
    }
    fft.inverse(linesRe, linesIm, 0);
    float scale = (float) (step * step) / (side * side);
    for (int j = 0; j < side; j++) {
      System.arraycopy(linesRe[j], side - step, rows[j], 0, width);
      Rows.scale(rows[j], scale * window[j], rows[j]);
    }
  }

  /**
   * Replaces each power by the mean of it and its eight neighbours; {@code work} is overwritten.
   */
  public void smooth(float[][] powers, float[][] work) {
    int length = powers[0].length;
    float[] shifted = new float[length];
    for (int u = 0; u < side; u++) {
      float[] own = powers[position(u)];
      // Beyond the ends along y lie the conjugates.
      float[] opposite = powers[position(-u)];
      float[] sum = work[position(u)];
      System.arraycopy(opposite, blocks, sum, 0, blocks);
      System.arraycopy(own, 0, sum, blocks, length - blocks);
      System.arraycopy(own, blocks, shifted, 0, length - blocks);
      System.arraycopy(opposite, length - 2 * blocks, shifted, length - blocks, blocks);
      Rows.accumulate(sum, 1, own, 1, shifted);
    }
    for (int u = 0; u < side; u++) {
      float[] mean = powers[position(u)];
      Rows.add(mean, work[position(u - 1)], work[position(u + 1)]);
      Rows.combine(mean, 1f / 9, mean, 1f / 9, work[position(u)]);
    }
  }

  private void extend(float[] line, float[] row) {
    for (int i = 0; i < line.length; i++) {
      line[i] = row[Mirror.index(i + step - side, width)];
    }
  }

  private void gather(float[] out, int first, float[] line, int i) {
    float weight = window[i];
    for (int block = 0; block < blocks; block++) {
      out[first + block] = weight * line[block * step + i];
    }
  }

  private void scatter(float[] line, int i, float weight, float[] values, int first) {
    for (int block = 0; block < blocks; block++) {
      line[block * step + i] += weight * values[first + block];
    }
  }
}
