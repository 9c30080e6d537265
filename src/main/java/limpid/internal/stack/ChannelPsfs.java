package limpid.internal.stack;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import limpid.LimpidException;
import limpid.Options;
import limpid.internal.grid.Volume;
import limpid.internal.option.Numbers;
import limpid.internal.option.Settings;
import limpid.internal.psf.Optics;
import limpid.internal.psf.Psf;
import limpid.internal.psf.PsfGenerator;
import limpid.internal.psf.PsfPrepare;
import limpid.internal.psf.PsfPreparer;
import limpid.internal.report.Report;

/** The PSF of each channel of an image: from a PSF image, from the optics, or none. */
public final class ChannelPsfs {
  /** ImageJ's composites have at most so many. More "channels" in a PSF are its slices. */
  private static final int MOST_CHANNELS = 7;

  private final Hyperstack source;
  private final Report report;
  private final double[] micrometres;
  private final List<Volume> volumes = new ArrayList<>();

  /**
   * Prepares or computes the PSFs, and reports what was done.
   *
   * @param psf the PSF image, or null
   * @param given psf_prepare, pixel_size, z_step and the optics, where an array is one a channel
   */
  public ChannelPsfs(Hyperstack source, ImagePlus psf, Options given, Report report) {
    this.source = source;
    this.report = report;
    Settings settings = new Settings(given);
    micrometres = voxel(settings.positive("pixel_size"), settings.positive("z_step"));
    Options optics = given.with("psf_prepare", null).with("pixel_size", null).with("z_step", null);
    boolean hasOptics = !optics.asMap().isEmpty();
    if (psf == null && settings.has("psf_prepare")) {
      throw new LimpidException("The option 'psf_prepare' has no effect without 'psf'.");
    }
    if (psf != null && hasOptics) {
      String key = optics.asMap().keySet().iterator().next();
      throw new LimpidException(
          "Give a PSF image or the optics, not both. Leave out 'psf' or '" + key + "'.");
    }
    if (psf != null) {
      prepare(psf, settings.choice("psf_prepare", PsfPrepare.AUTO));
    } else if (hasOptics) {
      generate(optics, settings.has("z_step"));
    } else {
      volumes.addAll(Collections.nCopies(source.channels(), null));
    }
    if (isFlatOnStack()) {
      report.note("The PSF is 2D, so each plane was restored alone, and is listed as a frame.");
    }
  }

  /** Returns the image as it is to be restored: plane by plane if the PSF is 2D. */
  public Hyperstack source() {
    return isFlatOnStack() ? source.planeByPlane() : source;
  }

  /** Returns a prepared PSF, or null, for each channel. */
  public List<Volume> volumes() {
    return Collections.unmodifiableList(volumes);
  }

  /** Returns the voxel's sides in any one unit. */
  public double[] voxelShape() {
    return micrometres == null ? VoxelSizes.shape(source.image()) : micrometres.clone();
  }

  private boolean isFlatOnStack() {
    return source.shape().nz > 1 && volumes.stream().allMatch(v -> v != null && v.shape.nz == 1);
  }

  /** Returns the size in micrometres, or null if it is unknown. */
  private double[] voxel(OptionalDouble pixelSize, OptionalDouble zStep) {
    double[] size = VoxelSizes.micrometres(source.image());
    boolean isStack = source.shape().nz > 1;
    if (size == null) {
      if (!pixelSize.isPresent() && !zStep.isPresent()) {
        return null;
      }
      if (!pixelSize.isPresent() || (isStack && !zStep.isPresent())) {
        throw noVoxelSize();
      }
      size = new double[] {0, 0, pixelSize.getAsDouble()};
    } else {
      warnIfOther("pixel_size", pixelSize, size[0]);
      warnIfOther("z_step", isStack ? zStep : OptionalDouble.empty(), size[2]);
    }
    if (zStep.isPresent() && !isStack) {
      report.warn("The option 'z_step' was not used: the planes are not slices of a volume.");
    }
    return new double[] {
      pixelSize.orElse(size[0]), pixelSize.orElse(size[1]), zStep.orElse(size[2])
    };
  }

  private void warnIfOther(String key, OptionalDouble given, double calibrated) {
    if (Math.abs(given.orElse(calibrated) / calibrated - 1) > 0.01) {
      report.warn(
          "The option '"
              + key
              + "' was used in place of the image's own "
              + Numbers.rounded(calibrated)
              + " um. The result keeps the image's calibration.");
    }
  }

  private LimpidException noVoxelSize() {
    String keys = source.shape().nz > 1 ? "'pixel_size' and 'z_step'" : "'pixel_size'";
    return new LimpidException(
        "The image does not state its pixel size in a microscope's units. Give "
            + keys
            + " in micrometres.");
  }

  private void prepare(ImagePlus image, PsfPrepare how) {
    Hyperstack psf = channelsOf(image);
    for (int c = 0; c < psf.channels(); c++) {
      Volume measured = psf.read(c, 0);
      Hyperstack whole = Hyperstack.of(source.image());
      for (Hyperstack view : new Hyperstack[] {whole, whole.as(Planes.Z)}) {
        if (view.shape().equals(measured.shape) && c < view.channels()) {
          PsfPreparer.refuseImageItself(measured, view.read(c, 0));
        }
      }
      double[] itsVoxel = VoxelSizes.micrometres(image);
      keep(
          PsfPreparer.prepare(measured, itsVoxel, source.shape(), micrometres, how),
          psf.channels());
    }
    shareFirst();
  }

  private Hyperstack channelsOf(ImagePlus image) {
    Hyperstack psf = Hyperstack.of(image);
    boolean fits = psf.channels() == 1 || psf.channels() == source.channels();
    if (psf.frames() > 1 || (!fits && psf.channels() > MOST_CHANNELS)) {
      psf = psf.as(Planes.Z);
      report.note("The PSF's planes were read as slices.");
    }
    if (psf.frames() > 1) {
      throw new LimpidException("The PSF has " + psf.frames() + " frames. Give just one of them.");
    }
    if (psf.channels() != 1 && psf.channels() != source.channels()) {
      throw new LimpidException(
          "The PSF has "
              + psf.channels()
              + " channels, and the image has "
              + source.channels()
              + ". Give a PSF with one channel, or with one for each of the image's.");
    }
    return psf;
  }

  private void generate(Options optics, boolean zStepGiven) {
    int count = 1;
    for (Map.Entry<String, Object> option : optics.asMap().entrySet()) {
      int length =
          option.getValue() instanceof double[] ? ((double[]) option.getValue()).length : 1;
      if (length != 1 && length != source.channels()) {
        throw new LimpidException(
            String.format(
                "The option '%s' has %s values, and the image has %s channel(s). Give one value, or"
                    + " one for each channel. A decimal mark must be a point here.",
                option.getKey(), length, source.channels()));
      }
      count = Math.max(count, length);
    }
    for (int c = 0; c < count; c++) {
      Optics ofChannel = Optics.read(ofChannel(optics, c));
      if (micrometres == null) {
        throw noVoxelSize();
      }
      keep(PsfGenerator.forImage(ofChannel, micrometres, source.shape()), count);
    }
    if (source.shape().nz > 1 && !zStepGiven && micrometres[2] == 1) {
      report.warn("The z step is exactly 1 um, as ImageJ has it when none is set. Check 'z_step'.");
    }
    shareFirst();
  }

  private static Options ofChannel(Options optics, int channel) {
    Options single = optics;
    for (Map.Entry<String, Object> option : optics.asMap().entrySet()) {
      if (option.getValue() instanceof double[]) {
        double[] list = (double[]) option.getValue();
        single = single.with(option.getKey(), list[list.length == 1 ? 0 : channel]);
      }
    }
    return single;
  }

  private void keep(Psf psf, int count) {
    volumes.add(psf.volume());
    String where = count > 1 ? "In channel " + volumes.size() + ": " : "";
    psf.notes().forEach(note -> report.note(where + note));
    psf.warnings().forEach(warning -> report.warn(where + warning));
  }

  private void shareFirst() {
    volumes.addAll(Collections.nCopies(source.channels() - volumes.size(), volumes.get(0)));
  }
}
