package limpid.internal.command;

import java.util.Map;
import limpid.Options;
import limpid.internal.grid.Shape;
import limpid.internal.image.Hypervolume;

/**
 * Guesses the seconds that each stage of a Restore takes, from the image's size. The constants were
 * measured on two cores; a bar needs only their proportions, and the dialog corrects their scale.
 */
public final class Forecast {
  /** That of a run with one stage. */
  static final Forecast ONE_STAGE = new Forecast(0, 0, 1);

  /** What a PSF adds to each side of the grid. */
  private static final Shape MARGIN = new Shape(32, 32, 24);

  private static final double TEST_OF_STACK = 6;
  private static final double TEST_OF_PLANE = 1.5;

  /** The seconds of one solve for each voxel of its grid. */
  private static final double DEBLURRING_STACK = 8e-6;

  private static final double DEBLURRING_PLANE = 2.5e-6;
  private static final double DENOISING = 1e-6;

  /** The search costs as much as solving so many voxels, at most, and so many times the image. */
  private static final double SEARCH_OF_STACK = 1.2e6;

  private static final double SEARCH_OF_PLANE = 1.2e6;
  private static final double MOST_SEARCH = 6;

  final double testing;
  final double choosing;
  final double restoring;

  private Forecast(double testing, double choosing, double restoring) {
    this.testing = testing;
    this.choosing = choosing;
    this.restoring = restoring;
  }

  /** Takes the volumes to restore, whether there is a PSF, and the run's options. */
  public static Forecast of(Hypervolume image, boolean hasPsf, Options options) {
    Map<String, Object> given = options.asMap();
    Shape shape = image.shape();
    boolean isStack = shape.nz > 1;
    double grid = 1;
    for (int axis = 0; axis < (isStack ? 3 : 2); axis++) {
      grid *= (double) shape.size(axis) + (hasPsf ? MARGIN.size(axis) : 0);
    }
    double perVoxel = !hasPsf ? DENOISING : isStack ? DEBLURRING_STACK : DEBLURRING_PLANE;
    boolean tests = hasPsf && !given.containsKey("psf_correction");
    double test = !tests ? 0 : isStack ? TEST_OF_STACK : TEST_OF_PLANE;
    double search = given.containsKey("lambda") ? 0 : perVoxel * searched(grid, isStack);
    boolean shared = image.frames() > 1 && !Boolean.FALSE.equals(given.get("share"));
    int channels = image.channels();
    return new Forecast(
        channels * test,
        shared ? channels * search : 0,
        (perVoxel * grid + (shared ? 0 : search)) * channels * image.frames());
  }

  private static double searched(double grid, boolean isStack) {
    return Math.min(MOST_SEARCH * grid, isStack ? SEARCH_OF_STACK : SEARCH_OF_PLANE);
  }

  /** Returns the same for a run that ends with the choice of parameters. */
  public Forecast ofChoice() {
    return new Forecast(testing, Math.max(1, testing), 0);
  }

  /** Returns the seconds of the whole run. */
  public double seconds() {
    return testing + choosing + restoring;
  }
}
