package limpid.internal.psf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.psf.Correction.Term;

/** A PSF image at other scales. */
public final class ImageFamily implements PsfFamily {
  private final Volume psf;

  /** Takes a prepared PSF. */
  public ImageFamily(Volume psf) {
    this.psf = psf;
  }

  @Override
  public Volume at(Correction correction, Shape image) {
    return correction.terms().isEmpty() ? psf : Stretching.apply(psf, correction, image);
  }

  @Override
  public List<Term> terms() {
    return psf.shape.nz > 1
        ? Arrays.asList(Term.SCALE_XY, Term.SCALE_Z)
        : Collections.singletonList(Term.SCALE_XY);
  }

  @Override
  public String explain(Correction found) {
    List<String> parts = new ArrayList<>();
    double across = found.get(Term.SCALE_XY);
    double along = found.get(Term.SCALE_Z);
    if (across != 1) {
      parts.add(
          Psf.text(
              "%.1f times too " + (across < 1 ? "wide" : "narrow"), Math.max(across, 1 / across)));
    }
    if (along != 1) {
      parts.add(
          Psf.text(
              "%.1f times too " + (along < 1 ? "long" : "short") + " in z",
              Math.max(along, 1 / along)));
    }
    String scale =
        "it is about "
            + String.join(" and ", parts)
            + " (check its voxel size, its objective and wavelength, and the size of its beads)";
    String cone =
        "its cone ends before the haze does (record it with more slices; the longer cone makes objects brighter)";
    return parts.isEmpty() ? cone : found.get(Term.CONE) > 0 ? scale + "; " + cone : scale;
  }
}
