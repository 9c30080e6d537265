package limpid.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import limpid.internal.file.FileErrors;

/** The planes of one or more TIFF files in ImageJ's order. A file is open only during a read. */
final class TiffStack extends RegionStack {

  private final List<TiffPage> pages;
  private final PlaneOrder order;

  /** Where there is one page for several planes, they follow it without gaps. */
  TiffStack(List<TiffPage> pages, PlaneOrder order) {
    super(
        pages.get(0).width,
        pages.get(0).height,
        order.planes(),
        pages.get(0).type.bitDepth(),
        false);

    this.pages = pages;
    this.order = order;
  }

  @Override
  void readRows(int n, int x0, int y0, float[][] rows) {
    TiffPage first = pages.get(0);
    int stored = order.stored(n - 1);
    int page = stored / first.samples;
    int sample = stored % first.samples;
    Path path = pages.get(page < pages.size() ? page : 0).path;
    try (TiffFile file = new TiffFile(path)) {
      if (page < pages.size()) {
        pages.get(page).read(file, 0, sample, x0, y0, rows);
      } else {
        first.read(file, page * first.contiguousBytes(), sample, x0, y0, rows);
      }
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
  }
}
