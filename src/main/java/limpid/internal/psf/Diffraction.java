package limpid.internal.psf;

import java.util.Arrays;
import limpid.Microscope;

/** A microscope's PSF as radial profiles, with z measured from the best focus. */
final class Diffraction {
  private static final int SAMPLES_PER_WIDTH = 24;

  /** The distance between the samples of a profile. */
  final double step;

  private final Optics optics;
  private final double bestFocus;

  Diffraction(Optics optics) {
    this.optics = optics;
    double shortest = Math.min(1, optics.excitation / optics.mainWavelength());
    step = shortest * optics.airyWidth() / SAMPLES_PER_WIDTH;
    bestFocus = optics.depth == 0 ? 0 : findFocus();
  }

  /** Returns a profile for each z, from the axis to that radius. */
  double[][] profiles(double[] heights, double radius) {
    double[] foci = Arrays.stream(heights).map(z -> bestFocus + z).toArray();
    double defocus = Arrays.stream(heights).map(Math::abs).max().orElse(0);
    int radii = (int) (radius / step) + 2;
    double[][] lit =
        new Pupil(optics, optics.excitation, radius, defocus).intensities(foci, step, radii);
    if (optics.microscope == Microscope.WIDEFIELD) {
      return lit;
    }
    double[][] second = lit;
    if (optics.microscope == Microscope.CONFOCAL) {
      double pinhole = optics.pinhole * 0.61 * optics.emission / optics.aperture;
      int wider = radii + (int) (pinhole / step) + 2;
      Pupil pupil = new Pupil(optics, optics.emission, radius + pinhole, defocus);
      second = throughPinhole(pupil.intensities(foci, step, wider), pinhole / step, radii);
    }
    for (int z = 0; z < lit.length; z++) {
      for (int r = 0; r < radii; r++) {
        lit[z][r] *= second[z][r];
      }
    }
    return lit;
  }

  /** Returns the full width at half maximum across the axis. */
  double lateralWidth() {
    double[] profile = profiles(new double[] {0}, 4 * optics.airyWidth())[0];
    return 2 * step * Interpolation.halfWidth(profile, 0, 1);
  }

  /** Returns the full width at half maximum along the axis. */
  double axialWidth() {
    int half = 150;
    double spacing = optics.axialWidth() / (optics.depth == 0 ? 100 : 8);
    double[] heights = new double[2 * half + 1];
    Arrays.setAll(heights, i -> (i - half) * spacing);
    double[] axis = Arrays.stream(profiles(heights, 0)).mapToDouble(p -> p[0]).toArray();
    return spacing
        * (Interpolation.halfWidth(axis, half, 1) + Interpolation.halfWidth(axis, half, -1));
  }

  /** A mismatch of indices moves the focus from where the central rays meet towards the outer. */
  private double findFocus() {
    double paraxial = optics.depth * optics.immersion / optics.sampleIndex;
    double reach = Math.abs(paraxial - optics.depth) + 2 * optics.axialWidth();
    Pupil pupil = new Pupil(optics, optics.mainWavelength(), 0, reach);
    int coarse = (int) Math.min(1000, 4 * reach / optics.axialWidth());
    return brightest(pupil, brightest(pupil, paraxial, reach, coarse), reach / coarse, 25);
  }

  private static double brightest(Pupil pupil, double centre, double reach, int steps) {
    double best = centre;
    double most = 0;
    for (int i = -steps; i <= steps; i++) {
      double focus = centre + i * reach / steps;
      double intensity = pupil.onAxis(focus);
      if (intensity > most) {
        most = intensity;
        best = focus;
      }
    }
    return best;
  }

  /** Sums each profile over a disc at each distance from the axis. Lengths are in samples. */
  private static double[][] throughPinhole(double[][] profiles, double pinhole, int radii) {
    double[][] passed = new double[profiles.length][radii];
    for (int r = 0; r < radii; r++) {
      for (int s = (int) Math.max(0, r - pinhole - 1); s <= r + pinhole + 1; s++) {
        double area = overlap(s + 0.5, pinhole, r) - overlap(Math.max(0, s - 0.5), pinhole, r);
        for (int z = 0; z < profiles.length; z++) {
          passed[z][r] += area * profiles[z][s];
        }
      }
    }
    return passed;
  }

  /** Returns the common area of discs of radii a and b, whose centres are d apart. */
  private static double overlap(double a, double b, double d) {
    if (d >= a + b) {
      return 0;
    }
    if (d <= Math.abs(a - b)) {
      return Math.PI * Math.min(a, b) * Math.min(a, b);
    }
    return segment(a, (d * d + a * a - b * b) / (2 * d * a))
        + segment(b, (d * d + b * b - a * a) / (2 * d * b));
  }

  private static double segment(double radius, double cosine) {
    double angle = Math.acos(Math.max(-1, Math.min(1, cosine)));
    return radius * radius * (angle - Math.sin(2 * angle) / 2);
  }
}
