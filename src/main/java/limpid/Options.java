package limpid;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The options of an op, under the keys that macros use. Immutable: each setter returns a copy.
 *
 * <pre>{@code
 * Options options = Options.defaults().boundary(Boundary.MIRROR).with("tau_scale", 0.9);
 * }</pre>
 *
 * <p>The op checks the values, and refuses an option that it would ignore.
 */
public final class Options {
  private static final Options DEFAULTS = new Options(Collections.emptyMap());

  private final Map<String, Object> values;

  private Options(Map<String, Object> values) {
    this.values = Collections.unmodifiableMap(values);
  }

  /** Returns options in which nothing is set. */
  public static Options defaults() {
    return DEFAULTS;
  }

  /**
   * Sets any option by its macro key.
   *
   * @param key the key, such as {@code "tau_scale"}
   * @param value a number, a boolean, an enum constant or a choice's name; null unsets the option
   */
  public Options with(String key, Object value) {
    Map<String, Object> copy = new LinkedHashMap<>(values);
    if (value == null) {
      copy.remove(key);
    } else {
      copy.put(key, value);
    }
    return new Options(copy);
  }

  /** Sets what lies outside the frame. Default: {@link Boundary#OPEN}. */
  public Options boundary(Boundary boundary) {
    return with("boundary", boundary);
  }

  /** Sets the regulariser. */
  public Options regularizer(Regularizer regularizer) {
    return with("regularizer", regularizer);
  }

  /** Sets the algorithm. Default: {@link Solver#AUTO}. */
  public Options solver(Solver solver) {
    return with("solver", solver);
  }

  /** Fixes the weight of the data term. Default: chosen automatically. */
  public Options lambda(double lambda) {
    return with("lambda", lambda);
  }

  /** Sets the bound on the data term. Default: from the noise statistics. */
  public Options tau(double tau) {
    return with("tau", tau);
  }

  /** Sets the pixel units per photon. Offset and read noise are then 0 unless given. */
  public Options gain(double gain) {
    return with("gain", gain);
  }

  /** Sets the pixel value without light. */
  public Options offset(double offset) {
    return with("offset", offset);
  }

  /** Sets the camera's noise without light, as a standard deviation in pixel units. */
  public Options readNoise(double readNoise) {
    return with("read_noise", readNoise);
  }

  /** Sets a known background in photons, which the result leaves out. */
  public Options background(double background) {
    return with("background", background);
  }

  /** Sets the most iterations. */
  public Options iterations(int iterations) {
    return with("iterations", iterations);
  }

  /** Sets the residual at which to stop. With 0, all iterations run. */
  public Options tolerance(double tolerance) {
    return with("tolerance", tolerance);
  }

  /** Sets the number of threads. Default: all cores. The result does not depend on it. */
  public Options threads(int threads) {
    return with("threads", threads);
  }

  /** Sets the voxel's size, in any one unit. Default: a cube. */
  public Options voxelSize(double x, double y, double z) {
    return with("voxel_size", Collections.unmodifiableList(Arrays.asList(x, y, z)));
  }

  /** Returns the options that are set, by key, in the order they were set. */
  public Map<String, Object> asMap() {
    return values;
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
