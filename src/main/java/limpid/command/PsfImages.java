package limpid.command;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.psf.Margins;
import limpid.internal.psf.Psf;
import limpid.internal.report.Report;
import limpid.internal.stack.Results;

/** Turns PSFs, one for each channel, into the image and the figures that a user gets. */
final class PsfImages {
  private static final String[] AXES = {"x", "y", "z"};

  private PsfImages() {}

  /** Returns the PSFs as the channels of one image, shown at their focus. */
  static ImagePlus image(String title, List<Psf> psfs) {
    Shape size =
        Shape.of(
            axis -> psfs.stream().mapToInt(psf -> psf.volume().shape.size(axis)).max().orElse(1));
    ImageStack stack = new ImageStack(size.nx, size.ny, size.nz * psfs.size());
    for (int c = 0; c < psfs.size(); c++) {
      Volume padded = Margins.resize(psfs.get(c).volume(), size);
      for (int z = 0; z < size.nz; z++) {
        stack.setPixels(Results.plane(padded, z), 1 + c + z * psfs.size());
      }
    }
    ImagePlus image = new ImagePlus(title, stack);
    image.setDimensions(psfs.size(), size.nz, 1);
    if (psfs.size() > 1) {
      image = new CompositeImage(image, IJ.GRAYSCALE);
    }
    for (int c = psfs.size(); c >= 1; c--) {
      image.setPosition(c, size.nz / 2 + 1, 1);
      image.setDisplayRange(0, psfs.get(c - 1).volume().statistics().getMax());
    }
    return image;
  }

  /** Returns the widths at half maximum, in voxels and, where their size is known, micrometres. */
  static Map<String, Object> widths(Psf psf, double[] micrometres) {
    Map<String, Object> figures = new LinkedHashMap<>();
    double[] widths = psf.widths();
    int axes = psf.volume().shape.nz > 1 ? 3 : 2;
    for (int axis = 0; micrometres != null && axis < axes; axis++) {
      figures.put("fwhm_" + AXES[axis], widths[axis] * micrometres[axis]);
    }
    for (int axis = 0; axis < axes; axis++) {
      figures.put("fwhm_" + AXES[axis] + "_pixels", widths[axis]);
    }
    return figures;
  }

  /** Passes on a PSF's notes and warnings. */
  static void describe(Psf psf, int channel, int channels, Report report) {
    String where = channels > 1 ? "In channel " + (channel + 1) + ": " : "";
    psf.notes().forEach(note -> report.note(where + note));
    psf.warnings().forEach(warning -> report.warn(where + warning));
  }
}
