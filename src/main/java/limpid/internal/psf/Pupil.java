package limpid.internal.psf;

import java.util.Arrays;
import limpid.PsfModel;
import limpid.internal.grid.Rows;
import limpid.internal.psf.Correction.Term;

/**
 * The diffraction integrals of a round pupil at one wavelength, {@code I_n = integral of a_n(rho)
 * J_n(k NA r rho) exp(i k path(rho)) rho d rho}. The scalar intensity is {@code |I_0|^2} with
 * {@code a_0 = 1}, and the vectorial one {@code |I_0|^2 + 2 |I_1|^2 + |I_2|^2} (Richards and Wolf,
 * 1959), with Fresnel's factors where the light crosses into another index.
 *
 * <p>For a source at a depth d in the specimen and the objective moved by f towards it, the path is
 * {@code d n_s cos(theta_s) - f n_i cos(theta_i)} (Gibson and Lanni, 1992, with coverslip and
 * immersion as designed). Born and Wolf's form keeps only the term in {@code rho^2}.
 */
final class Pupil {
  private static final int MOST_RINGS = 6000;

  private final Optics optics;
  private final double waveNumber;
  private final double spherical;
  private final int orders;

  /** For each order and ring, a_n rho d rho. */
  private final double[][] weights;

  /** For each ring of the pupil: k NA rho, the phase at focus 0, and its change with the focus. */
  private final double[] frequencies;

  private final double[] phases;
  private final double[] slopes;
  private double planeLight;

  /** Divides the pupil finely enough for that distance from the axis and from the focus. */
  Pupil(Optics optics, double wavelength, double radius, double defocus) {
    this.optics = optics;
    waveNumber = 2 * Math.PI / wavelength;
    spherical = optics.correction.get(Term.SPHERICAL) * optics.emission / wavelength;
    double aperture = optics.usefulAperture();
    double mismatch = 2 * optics.depth * Math.abs(optics.immersion - optics.sampleIndex);
    double turning = waveNumber * (aperture * radius + aperture * defocus + mismatch);
    int rings = (int) Math.min(MOST_RINGS, 100 + 0.8 * turning);
    orders = optics.model == PsfModel.VECTORIAL ? 3 : 1;
    weights = new double[orders][rings];
    frequencies = new double[rings];
    phases = new double[rings];
    slopes = new double[rings];
    for (int i = 0; i < rings; i++) {
      // With rho = sin(t), rings crowd at the rim, where the phase turns fastest.
      double t = Math.PI / 2 * (i + 0.5) / rings;
      double area = Math.sin(t) * Math.cos(t) * Math.PI / 2 / rings;
      double sine = aperture * Math.sin(t);
      double[] amplitudes = amplitudes(sine);
      for (int order = 0; order < orders; order++) {
        weights[order][i] = area * amplitudes[order];
        planeLight += area * amplitudes[order] * amplitudes[order];
      }
      frequencies[i] = waveNumber * sine;
      phases[i] = phase(sine);
      slopes[i] = slope(sine);
    }
    planeLight *= 2 * Math.PI / Math.pow(waveNumber * aperture, 2);
  }

  /** Returns a_0, sqrt(2) a_1 and a_2 for the ray of that {@code n sin(theta)}. */
  double[] amplitudes(double sine) {
    double index = optics.depth > 0 ? optics.sampleIndex : optics.immersion;
    double beyond = Math.sqrt(Math.max(0, sine * sine - index * index));
    double decay = Math.exp(-waveNumber * optics.depth * beyond);
    if (orders == 1) {
      return new double[] {decay};
    }
    double outside = Math.sqrt(1 - Math.pow(sine / optics.immersion, 2));
    double inside = Math.sqrt(Math.max(0, 1 - Math.pow(sine / index, 2)));
    double across = 2 * optics.immersion * outside / (optics.immersion * outside + index * inside);
    double along = 2 * optics.immersion * outside / (index * outside + optics.immersion * inside);
    double scale = decay / Math.sqrt(outside) / 2;
    return new double[] {
      scale * (across + along * inside),
      scale * Math.sqrt(2) * along * sine / index,
      scale * (across - along * inside)
    };
  }

  /** Returns that ray's phase at focus 0. */
  double phase(double sine) {
    double squared = Math.pow(sine / optics.aperture, 2);
    double inSample = Math.sqrt(Math.max(0, optics.sampleIndex * optics.sampleIndex - sine * sine));
    return waveNumber * optics.depth * inSample
        + spherical * Math.sqrt(5) * (6 * squared * (squared - 1) + 1);
  }

  /** Returns how its phase changes with the focus. */
  double slope(double sine) {
    return optics.model == PsfModel.BORN_WOLF
        ? waveNumber * sine * sine / (2 * optics.immersion)
        : -waveNumber * Math.sqrt(optics.immersion * optics.immersion - sine * sine);
  }

  /** Returns the intensity's integral over any plane, by Parseval's theorem. */
  double planeLight() {
    return planeLight;
  }

  /** Returns, for each focus, the intensities at the radii 0, step, 2 step and so on. */
  double[][] intensities(double[] foci, double step, int radii) {
    int rings = frequencies.length;
    // Real parts first, then imaginary ones: one row kernel serves all foci.
    float[][] waves = new float[rings][2 * foci.length];
    for (int i = 0; i < rings; i++) {
      for (int f = 0; f < foci.length; f++) {
        double phase = phases[i] + slopes[i] * foci[f];
        waves[i][f] = (float) Math.cos(phase);
        waves[i][foci.length + f] = (float) Math.sin(phase);
      }
    }
    Bessel bessel = new Bessel(frequencies[rings - 1] * step * (radii - 1));
    double[][] intensities = new double[foci.length][radii];
    float[] field = new float[2 * foci.length];
    for (int r = 0; r < radii; r++) {
      for (int order = 0; order < (r == 0 ? 1 : orders); order++) {
        Arrays.fill(field, 0);
        for (int i = 0; i < rings; i++) {
          float weight = (float) (weights[order][i] * bessel.at(order, frequencies[i] * step * r));
          Rows.addScaled(field, field, weight, waves[i]);
        }
        for (int f = 0; f < foci.length; f++) {
          intensities[f][r] +=
              field[f] * field[f] + field[foci.length + f] * field[foci.length + f];
        }
      }
    }
    return intensities;
  }
}
