package limpid;

import java.util.Objects;
import limpid.internal.grid.Volume;
import limpid.internal.model.Model;
import limpid.internal.model.Models;
import limpid.internal.model.Restoration;
import limpid.internal.option.Settings;
import limpid.internal.psf.Psf;
import limpid.internal.psf.PsfPrepare;
import limpid.internal.psf.PsfPreparer;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/**
 * The restoration ops.
 *
 * <pre>{@code
 * Result result = Limpid.restore(image, psf, Options.defaults());
 * RandomAccessibleInterval<FloatType> restored = result.image();
 * }</pre>
 *
 * <p>An op takes one volume of any real type, with 1 to 3 dimensions (x, y, z) and any minimum, and
 * does not change it. Slice channels and frames off first. The PSF is sampled as the image is, and
 * is prepared as the option {@code psf_prepare} says; with null for it, an op only denoises.
 *
 * <p>Bad input, or an option that the op would ignore, throws {@link LimpidException}. A cancelled
 * op throws {@link java.util.concurrent.CancellationException}.
 */
public final class Limpid {
  private Limpid() {}

  /**
   * Deconvolves or denoises a fluorescence image, with nothing to tune.
   *
   * @param image the image
   * @param psf the PSF, or null
   * @param options the options
   * @return the restored image and its figures
   * @implNote op names='limpid.restore', type=Function
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result restore(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<P> psf, Options options) {
    return restore(image, psf, options, Progress.NONE);
  }

  /**
   * Deconvolves or denoises a fluorescence image, with nothing to tune. Reports progress, and can
   * be cancelled.
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result restore(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<P> psf,
      Options options,
      Progress progress) {
    return run(Models.RESTORE, image, psf, options, progress);
  }

  /**
   * Removes photon noise and blur by an I-divergence model, constrained or penalised.
   *
   * @param image the image
   * @param psf the PSF, or null
   * @param options the options
   * @return the restored image and its figures
   * @implNote op names='limpid.poisson', type=Function
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result poisson(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<P> psf, Options options) {
    return poisson(image, psf, options, Progress.NONE);
  }

  /**
   * Removes photon noise and blur by an I-divergence model, constrained or penalised. Reports
   * progress, and can be cancelled.
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result poisson(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<P> psf,
      Options options,
      Progress progress) {
    return run(Models.POISSON, image, psf, options, progress);
  }

  /**
   * Removes photon noise and blur by the Anscombe-constrained model.
   *
   * @param image the image
   * @param psf the PSF, or null
   * @param options the options
   * @return the restored image and its figures
   * @implNote op names='limpid.anscombe', type=Function
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result anscombe(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<P> psf, Options options) {
    return anscombe(image, psf, options, Progress.NONE);
  }

  /**
   * Removes photon noise and blur by the Anscombe-constrained model. Reports progress, and can be
   * cancelled.
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result anscombe(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<P> psf,
      Options options,
      Progress progress) {
    return run(Models.ANSCOMBE, image, psf, options, progress);
  }

  /**
   * Removes multiplicative Gamma noise.
   *
   * @param image the image
   * @param psf the PSF, or null
   * @param options the options
   * @return the restored image and its figures
   * @implNote op names='limpid.speckle', type=Function
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result speckle(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<P> psf, Options options) {
    return speckle(image, psf, options, Progress.NONE);
  }

  /** Removes multiplicative Gamma noise. Reports progress, and can be cancelled. */
  public static <T extends RealType<T>, P extends RealType<P>> Result speckle(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<P> psf,
      Options options,
      Progress progress) {
    return run(Models.SPECKLE, image, psf, options, progress);
  }

  /**
   * Removes hot pixels, cosmic rays and salt-and-pepper noise by L1-TV.
   *
   * @param image the image
   * @param psf the PSF, or null
   * @param options the options
   * @return the restored image and its figures
   * @implNote op names='limpid.impulse', type=Function
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result impulse(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<P> psf, Options options) {
    return impulse(image, psf, options, Progress.NONE);
  }

  /**
   * Removes hot pixels, cosmic rays and salt-and-pepper noise by L1-TV. Reports progress, and can
   * be cancelled.
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result impulse(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<P> psf,
      Options options,
      Progress progress) {
    return run(Models.IMPULSE, image, psf, options, progress);
  }

  /**
   * Removes Gaussian noise and blur by least squares, constrained or penalised.
   *
   * @param image the image
   * @param psf the PSF, or null
   * @param options the options
   * @return the restored image and its figures
   * @implNote op names='limpid.gaussian', type=Function
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result gaussian(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<P> psf, Options options) {
    return gaussian(image, psf, options, Progress.NONE);
  }

  /**
   * Removes Gaussian noise and blur by least squares, constrained or penalised. Reports progress,
   * and can be cancelled.
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result gaussian(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<P> psf,
      Options options,
      Progress progress) {
    return run(Models.GAUSSIAN, image, psf, options, progress);
  }

  /**
   * Deconvolves by accelerated Richardson-Lucy iterations.
   *
   * @param image the image
   * @param psf the PSF, or null
   * @param options the options
   * @return the restored image and its figures
   * @implNote op names='limpid.richardsonLucy', type=Function
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result richardsonLucy(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<P> psf, Options options) {
    return richardsonLucy(image, psf, options, Progress.NONE);
  }

  /**
   * Deconvolves by accelerated Richardson-Lucy iterations. Reports progress, and can be cancelled.
   */
  public static <T extends RealType<T>, P extends RealType<P>> Result richardsonLucy(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<P> psf,
      Options options,
      Progress progress) {
    return run(Models.RICHARDSON_LUCY, image, psf, options, progress);
  }

  private static Result run(
      Model model,
      RandomAccessibleInterval<? extends RealType<?>> image,
      RandomAccessibleInterval<? extends RealType<?>> psf,
      Options options,
      Progress progress) {
    Objects.requireNonNull(options, "options: use Options.defaults()");
    Objects.requireNonNull(progress, "progress: use Progress.NONE");
    Volume data = Volumes.copyOf(Objects.requireNonNull(image, "image"), "image");
    if (psf == null) {
      return new Result(model.restore(data, null, options, progress), null, image);
    }
    Volume measured = Volumes.copyOf(psf, "PSF");
    if (measured.shape.equals(data.shape)) {
      PsfPreparer.refuseImageItself(measured, data);
    }
    PsfPrepare how = new Settings(options).choice("psf_prepare", PsfPrepare.AUTO);
    Psf prepared = PsfPreparer.prepare(measured, null, data.shape, null, how);
    Restoration restoration =
        model.restore(data, prepared.volume(), options.with("psf_prepare", null), progress);
    return new Result(restoration, prepared, image);
  }
}
