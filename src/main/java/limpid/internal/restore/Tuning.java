package limpid.internal.restore;

/**
 * The constants of Restore that were fitted to images, each with what it trades. Fit them on the
 * set that {@code tools/measure make tune} writes, and never on the one to report.
 */
final class Tuning {
  /** The gradient's weight against the Hessian. More keeps edges, and flattens gentle slopes. */
  static final float SLOPE_WEIGHT = 0.4f;

  /** Delta over lambda. More keeps fine texture and converges sooner; less cleans flat areas. */
  static final double DELTA_PER_LAMBDA = 0.05;

  /** Below this, a pure denoising gains nothing and converges slowly. */
  static final double LEAST_DELTA = 0.02;

  /** Above this, the penalty is quadratic at edges too, and they ring. */
  static final double MOST_DELTA = 0.35;

  /** The planes beyond a stack that are regularised. More cost time; fewer roughen its ends. */
  static final int NEAR_PLANES = 8;

  /**
   * The pixels over which directions are averaged. More resists noise; less follows tight curves.
   */
  static final double STEERING_SIGMA = 2;

  /**
   * The least share of the penalty across an edge. Less sharpens edges, and draws noise into
   * streaks.
   */
  static final float STEERING_FLOOR = 0.1f;

  /** Gradients below this do not steer. Less follows fainter filaments, and also the noise. */
  static final float STEERING_NOISE = 0.05f;

  /**
   * The penalty falls where the gradient exceeds this in two directions. Less spares fainter
   * points, and noise on bright texture.
   */
  static final float POINT_SLOPE = 16;

  /** The unsteered stage's tolerance over the second's. More is faster, with rougher directions. */
  static final double FIRST_TOLERANCE = 8;

  /** The same in a blurred stack, whose unsteered stage soon begins to smooth detail away. */
  static final double DEEP_FIRST_TOLERANCE = 50;

  /** Its lambda over the second's. More shows fainter directions, and noisier ones. */
  static final double FIRST_LAMBDA = 1.8;

  /** An iteration's gain over the penalty at which a solve ends. Less is sharper and slower. */
  static final double TOLERANCE = 3e-4;

  /** The same under widefield haze, where the last gains are slow and lie outside the stack. */
  static final double HAZY_TOLERANCE = 1.5e-3;

  /** How the tolerance grows from the one to the other with the planes that the PSF lights. */
  static final double TOLERANCE_PER_SQUARED_PLANE = 3e-6;

  /**
   * Frequencies weaker than this get equal steps. Less restores fine detail sooner, and overshoots.
   */
  static final float LEAST_POWER = 0.02f;

  /** The share of the data's curvature that one voxel feels. Less takes longer steps at edges. */
  static final double VOXEL_CURVATURE = 0.003;

  /** Where the search starts without blur. A poor guess costs trials. */
  static final double LAMBDA_GUESS = 0.5;

  /**
   * A PSF that lights more planes hides too much from the estimated error, and the likelihood
   * decides.
   */
  static final double DEEP_PLANES = 2.5;

  /**
   * A step from the guess must gain this over the bright voxels. More resists scatter, and biases.
   */
  static final double STEP_PRICE = 2;

  /** The strain of the likeliest lambda; 1 for a quadratic penalty. More is smoother. */
  static final double BALANCED_STRAIN = 1.35;

  /** The factor on the guess under a 3D PSF. The nearer it is, the better one trial serves. */
  static final double DEEP_GUESS = 2;

  /**
   * The most that lambda rises from there. More sharpens bright stacks, and fits a PSF's errors.
   */
  static final double MOST_OVER_DEEP_GUESS = 3.5;

  /** The made-up noise over the real one. Less is more linear, and drowns in the solver's error. */
  static final double PROBE = 0.2;

  /**
   * The pixels over which lost light is given back. Less keeps it more local, and brings back
   * noise.
   */
  static final double LIGHT_SIGMA = 10;

  /** Residuals of this many standard deviations draw a warning. Less also warns of a rough gain. */
  static final double MISFIT = 1.3;

  /**
   * A PSF that lights this many times the planes of its spot gets slack. Less wastes a confocal's
   * low frequencies.
   */
  static final double HAZY_RATIO = 2.2;

  /**
   * Slow errors count as under a PSF that lights this many planes. Fewer is faster and more robust,
   * and leaves more haze.
   */
  static final double SLACK_PLANES = 7;

  /** The PSF's widths over which an error counts as slow. Fewer lose large, faint structure. */
  static final double SLACK_WIDTHS = 7;

  /**
   * In a blurred stack, the most of the data's greatest curvature that steps allow for. Less takes
   * longer steps, and overshoots.
   */
  static final double DEEP_POWER = 0.5;

  /** The share of that left at the weakest frequencies. Less restores detail sooner, and noise. */
  static final float DEEP_FLOOR = 0.25f;

  /** How much brighter than its blur a stack's detail is. Less overshoots on bright detail. */
  static final float DEEP_CONTRAST = 10;

  /**
   * The PSF is tested on a box of this many of its widths across. More sees fainter flaws, slower.
   */
  static final double FIT_WIDTHS = 18;

  /** The same in a plane, which has fewer voxels. */
  static final double FIT_WIDTHS_IN_PLANE = 50;

  /**
   * The iterations between two moves of the PSF or of lambda. Fewer leave the image behind, and
   * stall the fit.
   */
  static final int FIT_ITERATIONS = 9;

  /** The same, to confirm a narrower PSF. Fewer narrow an exact PSF on bright, sharp data. */
  static final int CONFIRMING_ITERATIONS = 40;

  /** A narrower PSF must lower the likeliest lambda by this factor. More misses mild errors. */
  static final double TELLING_RELIEF = 1.2;

  /** By this factor it needs no other evidence. Less narrows an exact PSF. */
  static final double PLAIN_RELIEF = 6;

  /**
   * A solve from the start has so many such rounds. Fewer favour sharp PSFs, which converge sooner.
   */
  static final int FIT_ROUNDS = 3;

  /** The share of a PSF's flaw that the image cannot absorb. Less starts more fits in vain. */
  static final double UNABSORBED = 0.25;

  /**
   * A smooth specimen looks like a wide PSF, so widening costs this much of the penalty for each
   * factor e. Less oversharpens such specimens; more misses a low NA.
   */
  static final double WIDENING_PRICE = 0.8;

  /** A correction must gain this much log likelihood. Less corrects by chance. */
  static final double LEAST_EVIDENCE = 25;

  /** And this share of the penalty, for the prior's own flaws. More misses mild aberrations. */
  static final double LEAST_EVIDENCE_SHARE = 0.04;

  /**
   * A fit starts if the test calls for this share of a clear change. Less finds milder flaws, and
   * costs time where there is none.
   */
  static final double TELLING_STEP = 0.4;

  /**
   * A PSF image is rescaled if a unit of scale changes the cost by this share of the penalty. Less
   * costs time in vain.
   */
  static final double TELLING_SLOPE = 0.06;

  /** And if the test calls for this share of a unit. More misses a PSF that is a little wide. */
  static final double TELLING_SCALE_STEP = 0.3;

  /** A slope of this share needs no such step. Less costs time on bright stacks. */
  static final double PLAIN_SLOPE = 0.8;

  /**
   * A scale, being one or two numbers, need gain only this much of that. Less rescales by chance.
   */
  static final double SCALE_EVIDENCE = 0.7;

  /** A longer cone must gain this many times that. Less lengthens a right one. */
  static final double CONE_EVIDENCE = 3;

  /**
   * Under a 2D PSF, lambda rises no further than to this strain. Less gains a little under an exact
   * PSF, and loses much under any other.
   */
  static final double LEAST_STRAIN = 0.6;

  /**
   * An estimated error that still falls at this strain is that of a PSF which is too wide. More
   * doubts exact PSFs of bright, fine texture.
   */
  static final double DOUBTFUL_STRAIN = 0.45;

  /** The strain that such a PSF gets at most. More is safer, and smoother. */
  static final double SAFE_STRAIN = 4;

  /** Under this many photons a pixel, the guess falls as their root. More smooths dim images. */
  static final double SPARSE_PHOTONS = 3;

  /**
   * The squared residual, over the noise, that a right model may leave in a bright stack. Less
   * smooths those too.
   */
  static final double EXPECTED_MISFIT = 1.15;

  /** Lambda falls by this power of any more. Less lets a wrong PSF invent structure; more blurs. */
  static final double MISFIT_POWER = 2;

  /** A glow's darkest tenth lies within this factor of its floor. More takes haze for glow. */
  static final double GLOW_EVENNESS = 1.2;

  /** The specimen is this many times brighter. Less cuts off the dark parts of a dense specimen. */
  static final double GLOW_CONTRAST = 4;

  /** The share of the floor that is glow, and not haze. Less leaves room for a moat. */
  static final double GLOW_SHARE = 0.9;

  /**
   * The noise that the Wiener stage assumes, over the real one. Less makes up for a smooth
   * estimate, and keeps noise.
   */
  static final float WIENER_NOISE = 1;

  /**
   * An error of this share of the light does not count against the fit. Less doubts every bright,
   * real stack.
   */
  static final double HARMLESS_ERROR = 0.02;

  /**
   * Structure in this share of the blocks lowers the verdict. Less also doubts a few bright points.
   */
  static final double STRUCTURED_SHARE = 0.002;

  /**
   * The least share of a wide Gaussian in the blend. Below 0 it restores contrast, and trusts the
   * noise estimate more.
   */
  static final double LEAST_SHARE = -0.5;

  /** The same for the solution itself. */
  static final double LEAST_OWN_SHARE = -0.3;

  /** The most slack. More lets whole planes drift from the data. */
  static final double MOST_SLACK = 0.85;

  /** Points must hold this share of the detail. Less also sharpens the texture between them. */
  static final double POINTS_SHARE = 0.5;

  /** The most log of their width over the PSF's. More takes small bodies for points. */
  static final double POINTS_TOLERANCE = 0.055;

  /** Among points, lambda over the plain guess. More separates closer pairs, and splits points. */
  static final double POINTS_LAMBDA = 1.5;

  /** The same under haze. More digs a moat around each point; less merges very dim pairs. */
  static final double HAZY_POINTS_LAMBDA = 0.5;

  /** Among points, this takes the place of POINT_SLOPE. Less frees the background's noise too. */
  static final float FAINT_POINT_SLOPE = 0.03f;

  /** And the penalty's square falls by up to this. More is sharper, and slower. */
  static final double POINTS_RELIEF = 6000;

  /**
   * Points are drawn this share of the PSF's width. Less claims sizes that the data cannot tell
   * apart; more merges close pairs.
   */
  static final double POINTS_SIZE = 0.26;

  /** Among points, the tolerance is this much wider. Less goes on shrinking them. */
  static final double POINTS_HASTE = 5;

  private Tuning() {}
}
