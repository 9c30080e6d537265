package limpid.internal.transform;

import java.util.Arrays;
import limpid.internal.grid.Volume;

/**
 * A change of basis in which convolutions and the Laplacian are diagonal. The spectrum is handed
 * out in rows, in an order of the transform's own, while they are in cache.
 */
public interface Transform {
  /** Work on one row of the spectra of all channels. */
  @FunctionalInterface
  interface RowTask {
    /** Changes the rows in place, indexed by channel, and returns a share of a sum. */
    double run(int row, float[][] re, float[][] im, int worker);
  }

  /** Returns the number of rows in a spectrum. */
  int rows();

  /** Returns their length. */
  int rowLength();

  /** Returns the factor by which a forward and an inverse transform multiply a volume. */
  double roundTripGain();

  /** Returns the energy of a spectrum over that of its volume; approximate for half spectra. */
  double energyGain();

  /** Writes the eigenvalues of the negative Laplacian, the gradient's normal operator. */
  void laplacian(int row, float[] out);

  /** Writes how many of the volume's frequencies each place in a row stands for. */
  default void multiplicity(int row, float[] out) {
    Arrays.fill(out, 1);
  }

  /**
   * Transforms the first {@code inputs} volumes, runs the task on each row, and transforms the
   * first {@code outputs} back. All are overwritten, and those past the outputs hold no image.
   *
   * @param volumes one or two channels
   * @return the sum of the task's shares
   */
  double filter(int inputs, int outputs, RowTask task, Volume... volumes);
}
