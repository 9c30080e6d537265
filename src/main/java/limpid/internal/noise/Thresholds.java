package limpid.internal.noise;

/** The constants of the noise estimate that were fitted to images, each with what it trades. */
final class Thresholds {
  /**
   * Neighbour over peak in the sharpest real spot, of sigma 0.38 pixels. More finds fainter hot
   * pixels, and takes puncta for them.
   */
  static final double SHARPEST_SPREAD = 0.12;

  /**
   * A hot pixel's least height in standard deviations. Less finds more, and takes noise for them.
   */
  static final double HOT_HEIGHT = 7;

  /**
   * Its neighbours have under this share of what a real point gives them. More endangers puncta.
   */
  static final double HOT_MARGIN = 0.6;

  /** Dimmer blocks show only where photons fell. More leaves fewer blocks for the spectrum. */
  static final double SPECTRUM_PHOTONS = 0.15;

  /**
   * Above this the measured spectrum serves in place of a few lags: truer at its faint end, but
   * noisier.
   */
  static final double MODERATE_CORRELATION = 0.2;

  /**
   * Above this along both axes the spectrum's middle must agree. Less rejects more real
   * correlation.
   */
  static final double STRONG_CORRELATION = 0.35;

  /** Optics correlate a random specimen about this much. More takes texture for noise. */
  static final double SPECIMEN_CORRELATION = 0.72;

  /** The same along one axis. Less misses the noise of a slow detector. */
  static final double MOST_CORRELATION = 0.88;

  /**
   * The next flattest blocks' power over the flattest's, for noise. More takes texture for noise.
   */
  static final double MOST_UNEVENNESS = 1.25;

  /** A block with this much more power in one parity holds a spot. Less biases the spectrum. */
  static final double MOST_IMBALANCE = 5;

  /** A smaller correlation counts as none. Less lets a specimen leak in. */
  static final double LEAST_CORRELATION = 0.03;

  /** An impulse's least median deviations, here 8 sigma. Less takes single photons for impulses. */
  static final double IMPULSE_DEVIATIONS = 12;

  /**
   * Where all blocks show structure, this share stands in. Less lets less structure in, and
   * scatters.
   */
  static final double SMOOTHEST_SHARE = 0.15;

  /** From this roughness up only the finest band measures. Less resists texture, and scatters. */
  static final double ROUGH = 1.2;

  /** From here up a few pixels hold a block's noise, so it counts a third. Less discounts spots. */
  static final double VERY_ROUGH = 2;

  /** A level may be too high by its roughness to this power. More trusts bright levels less. */
  static final double LEAK = 0.25;

  /** No level counts as more exact than this. Less lets the background alone set the line. */
  static final double SYSTEMATIC_ERROR = 0.02;

  /**
   * A level's least span, in standard errors of a block's mean. Less lets noise sort the blocks.
   */
  static final double LEVEL_WIDTH = 3;

  /** A gain in log likelihood that chance does not give. More favours the simpler line. */
  static final double SIGNIFICANT = 4.5;

  /**
   * A level with this share at the lowest value has lost 14% of its variance. Less drops more
   * levels.
   */
  static final double CLIPPED_SHARE = 0.08;

  /** The degrees of freedom of the fit's errors. Fewer resist outliers, and scatter more. */
  static final double FREEDOM = 4;

  /**
   * The standard deviations below the top in which a pile is sought. More finds softer limits, and
   * plateaus.
   */
  static final double PILE_DEPTH = 1.5;

  /** With fewer photons, whole counts pile up by themselves. More misses clipping in dim images. */
  static final double PILE_PHOTONS = 6;

  /** A correlation that draws a warning. Less also warns of harmless cross-talk. */
  static final double NOTABLE_CORRELATION = 0.2;

  /** The share of impulses that draws one. Less also warns of a few hot pixels. */
  static final double NOTABLE_IMPULSES = 0.003;

  /**
   * The contrast, in standard deviations, over which a constant variance draws one. Less warns of
   * even images.
   */
  static final double TELLING_CONTRAST = 5;

  /** The share of bad pixels that lowers the verdict. Less also doubts a few bright spots. */
  static final double NOTABLE_BAD_SHARE = 1e-3;

  /**
   * With fewer photons in the brightest level, rough levels alone may not set the gain. More also
   * doubts dim images.
   */
  static final double LEAST_BRIGHTEST = 2;

  private Thresholds() {}
}
