package limpid.internal.psf;

import java.util.Arrays;
import limpid.Microscope;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.psf.Correction.Term;

/**
 * What coma and astigmatism do to a PSF near its focus. They break the symmetry that the radial
 * integrals need, so their effect is taken from scalar theory, on a square grid over the pupil.
 */
final class Asymmetry {
  /** The pupil's samples along a diameter. The PSF repeats after so many widths. */
  private static final int SAMPLES = 48;

  /**
   * The box that is changed, in widths from the focus. Farther out the cone is all but the same.
   */
  private static final double LATERAL_REACH = 7;

  private static final double AXIAL_REACH = 3.5;

  private final Optics optics;
  private final double[] voxel;
  private final int[] radii = new int[3];
  private final int parts;

  private Asymmetry(Optics optics, double[] voxel, Shape size) {
    this.optics = optics;
    this.voxel = voxel;
    for (int axis = 0; axis < 3; axis++) {
      double reach =
          axis < 2 ? LATERAL_REACH * optics.airyWidth() : AXIAL_REACH * optics.axialWidth();
      radii[axis] = Math.min(size.size(axis) / 2, (int) Math.ceil(reach / voxel[axis]));
    }
    parts = (int) Math.min(4, Math.ceil(2.5 * voxel[0] / optics.airyWidth()));
  }

  /** Changes a PSF of odd size in place, if the optics have coma or astigmatism. */
  static void apply(Volume psf, Optics optics, double[] voxel, double focus) {
    Correction real = optics.correction;
    if (real.size(Term.COMA_X, Term.COMA_Y) + real.size(Term.ASTIGMATISM, Term.ASTIGMATISM_45)
        > 0) {
      new Asymmetry(optics, voxel, psf.shape).change(psf, focus);
    }
  }

  private void change(Volume psf, double focus) {
    Volume round = intensities(Correction.NONE, focus);
    Volume skew = intensities(optics.correction, focus);
    int[] first = {
      psf.shape.nx / 2 - radii[0], psf.shape.ny / 2 - radii[1], psf.shape.nz / 2 - radii[2]
    };
    Volume near = psf.crop(first[0], first[1], first[2], round.shape);
    // A scanner's second beam narrows the spot, and suffers the aberration too.
    boolean twice = optics.pinhole > 0 || optics.microscope == Microscope.TWO_PHOTON;
    double floor = 0.02 * round.statistics().getMax();
    double[][] fades = new double[3][];
    Arrays.setAll(
        fades,
        axis -> PsfBox.fade(round.shape.size(axis), 0.6 * (radii[axis] + 1), radii[axis] + 1));
    for (int z = 0; z < round.shape.nz; z++) {
      double scale = planeSum(near, z) / planeSum(round, z);
      for (int y = 0; y < round.shape.ny; y++) {
        for (int x = 0; x < round.shape.nx; x++) {
          double before = near.get(x, y, z);
          double ratio = (skew.get(x, y, z) + floor) / (round.get(x, y, z) + floor);
          double change =
              twice
                  ? before * (Math.pow(ratio, 1.5) - 1)
                  : scale * (skew.get(x, y, z) - round.get(x, y, z));
          near.set(
              x,
              y,
              z,
              (float) Math.max(0, before + change * fades[0][x] * fades[1][y] * fades[2][z]));
        }
      }
    }
    psf.paste(near, first[0], first[1], first[2]);
  }

  private static double planeSum(Volume volume, int z) {
    double sum = 0;
    for (int y = 0; y < volume.shape.ny; y++) {
      sum += Rows.sum(volume.row(y, z));
    }
    return sum;
  }

  private Volume intensities(Correction terms, double focus) {
    double wavelength = optics.mainWavelength();
    Pupil pupil = new Pupil(optics, wavelength, 0, 0);
    Volume box = new Volume(Shape.of(axis -> 2 * radii[axis] + 1));
    float[][][] alongX = waves(0, wavelength);
    float[][][] alongY = waves(1, wavelength);
    // For each row of the pupil and each plane: its transform along x, real and imaginary.
    float[][][][] rows = new float[box.shape.nz][SAMPLES][2][alongX[0][0].length];
    for (int v = 0; v < SAMPLES; v++) {
      for (int u = 0; u < SAMPLES; u++) {
        double rho = Math.hypot(position(u), position(v));
        double cover = Math.min(1, 0.5 + (1 - rho) * SAMPLES / 2);
        if (cover > 0) {
          double sine = Math.min(1, rho) * optics.usefulAperture();
          double amplitude = cover * pupil.amplitudes(sine)[0];
          double phase =
              pupil.phase(sine)
                  + zernike(terms, position(u), position(v)) * optics.emission / wavelength;
          double slope = pupil.slope(sine);
          for (int z = 0; z < box.shape.nz; z++) {
            double angle = phase + slope * (focus + (z - radii[2]) * voxel[2]);
            addProduct(
                rows[z][v],
                (float) (amplitude * Math.cos(angle)),
                (float) (amplitude * Math.sin(angle)),
                alongX[u]);
          }
        }
      }
    }
    for (int z = 0; z < box.shape.nz; z++) {
      for (int j = 0; j < alongY[0][0].length; j++) {
        float[][] field = new float[2][alongX[0][0].length];
        for (int v = 0; v < SAMPLES; v++) {
          addProduct(field, alongY[v][0][j], alongY[v][1][j], rows[z][v]);
        }
        float[] row = box.row(j / parts, z);
        for (int i = 0; i < field[0].length; i++) {
          row[i / parts] += field[0][i] * field[0][i] + field[1][i] * field[1][i];
        }
      }
    }
    return box;
  }

  private static double position(int sample) {
    return (2.0 * sample + 1) / SAMPLES - 1;
  }

  private static double zernike(Correction terms, double u, double v) {
    double coma =
        Math.sqrt(8)
            * (3 * (u * u + v * v) - 2)
            * (terms.get(Term.COMA_X) * u + terms.get(Term.COMA_Y) * v);
    return coma
        + Math.sqrt(6)
            * (terms.get(Term.ASTIGMATISM) * (u * u - v * v)
                + terms.get(Term.ASTIGMATISM_45) * 2 * u * v);
  }

  /** Returns the plane wave of each of the pupil's samples, at the parts of each pixel. */
  private float[][][] waves(int axis, double wavelength) {
    float[][][] waves = new float[SAMPLES][2][(2 * radii[axis] + 1) * parts];
    for (int u = 0; u < SAMPLES; u++) {
      double frequency = 2 * Math.PI * position(u) * optics.usefulAperture() / wavelength;
      for (int i = 0; i < waves[u][0].length; i++) {
        double angle = frequency * ((i + 0.5) / parts - radii[axis] - 0.5) * voxel[axis];
        waves[u][0][i] = (float) Math.cos(angle);
        waves[u][1][i] = (float) Math.sin(angle);
      }
    }
    return waves;
  }

  private static void addProduct(float[][] sum, float real, float imaginary, float[][] row) {
    Rows.accumulate(sum[0], real, row[0], -imaginary, row[1]);
    Rows.accumulate(sum[1], imaginary, row[0], real, row[1]);
  }
}
