package limpid.internal.psf;

import limpid.PsfModel;
import org.apache.commons.math3.special.BesselJ;

/**
 * The scalar diffraction integral of a round pupil at one wavelength: the intensity is {@code
 * |integral of J0(k NA r rho) exp(i k path(rho)) rho d rho|^2}.
 *
 * <p>For a source at a depth d in the specimen and the objective moved by f towards it, the path is
 * {@code d n_s cos(theta_s) - f n_i cos(theta_i)} (Gibson and Lanni, 1992, with coverslip and
 * immersion as designed). Born and Wolf's form keeps only the term in {@code rho^2}.
 */
final class Pupil {
  private static final double BESSEL_STEP = 0.02;
  private static final int MOST_RINGS = 6000;

  private final double[] weights;

  /** For each ring of the pupil: k NA rho, the phase at focus 0, and its change with the focus. */
  private final double[] frequencies;

  private final double[] phases;
  private final double[] slopes;

  /** Divides the pupil finely enough for that distance from the axis and from the focus. */
  Pupil(Optics optics, double wavelength, double radius, double defocus) {
    double waveNumber = 2 * Math.PI / wavelength;
    double aperture = optics.usefulAperture();
    double mismatch = 2 * optics.depth * Math.abs(optics.immersion - optics.sampleIndex);
    double turning = waveNumber * (aperture * radius + aperture * defocus + mismatch);
    int rings = (int) Math.min(MOST_RINGS, 200 + 1.5 * turning);
    weights = new double[rings];
    frequencies = new double[rings];
    phases = new double[rings];
    slopes = new double[rings];
    for (int i = 0; i < rings; i++) {
      // With rho = sin(t), rings crowd at the rim, where the phase turns fastest.
      double t = Math.PI / 2 * (i + 0.5) / rings;
      double sine = aperture * Math.sin(t);
      double inSample = optics.sampleIndex * optics.sampleIndex - sine * sine;
      double decay = Math.exp(-waveNumber * optics.depth * Math.sqrt(Math.max(0, -inSample)));
      weights[i] = Math.sin(t) * Math.cos(t) * decay / rings;
      frequencies[i] = waveNumber * sine;
      phases[i] = waveNumber * optics.depth * Math.sqrt(Math.max(0, inSample));
      slopes[i] =
          optics.model == PsfModel.BORN_WOLF
              ? waveNumber * sine * sine / (2 * optics.immersion)
              : -waveNumber * Math.sqrt(optics.immersion * optics.immersion - sine * sine);
    }
  }

  /** Returns the intensity on the axis. */
  double onAxis(double focus) {
    return intensities(new double[] {focus}, 1, 1)[0][0];
  }

  /** Returns, for each focus, the intensities at the radii 0, step, 2 step and so on. */
  double[][] intensities(double[] foci, double step, int radii) {
    int rings = weights.length;
    double[][] real = new double[foci.length][rings];
    double[][] imaginary = new double[foci.length][rings];
    for (int f = 0; f < foci.length; f++) {
      for (int i = 0; i < rings; i++) {
        double phase = phases[i] + slopes[i] * foci[f];
        real[f][i] = weights[i] * Math.cos(phase);
        imaginary[f][i] = weights[i] * Math.sin(phase);
      }
    }
    double[] table = besselTable(frequencies[rings - 1] * step * (radii - 1));
    double[] bessel = new double[rings];
    double[][] intensities = new double[foci.length][radii];
    for (int r = 0; r < radii; r++) {
      for (int i = 0; i < rings; i++) {
        bessel[i] = Interpolation.linear(table, frequencies[i] * step * r / BESSEL_STEP);
      }
      for (int f = 0; f < foci.length; f++) {
        intensities[f][r] = squaredSum(bessel, real[f], imaginary[f]);
      }
    }
    return intensities;
  }

  private static double squaredSum(double[] factors, double[] real, double[] imaginary) {
    double x = 0;
    double y = 0;
    for (int i = 0; i < factors.length; i++) {
      x += factors[i] * real[i];
      y += factors[i] * imaginary[i];
    }
    return x * x + y * y;
  }

  private static double[] besselTable(double largest) {
    double[] table = new double[(int) (largest / BESSEL_STEP) + 2];
    for (int i = 0; i < table.length; i++) {
      table[i] = BesselJ.value(0, i * BESSEL_STEP);
    }
    return table;
  }
}
