package limpid.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import limpid.internal.file.FileErrors;

/** The planes of a TIFF file in ImageJ's order. The file is open only during a read. */
final class TiffStack extends RegionStack {
  private final Path path;
  private final List<TiffPage> pages;
  private final PlaneOrder order;

  /** Where there is one page for several planes, they follow it without gaps. */
  TiffStack(Path path, List<TiffPage> pages, PlaneOrder order) {
    super(
        pages.get(0).width,
        pages.get(0).height,
        order.planes() * pages.get(0).samples,
        pages.get(0).type.bitDepth(),
        false);
    this.path = path;
    this.pages = pages;
    this.order = order;
  }

  @Override
  void readRows(int n, int x0, int y0, float[][] rows) {
    TiffPage first = pages.get(0);
    int page = order.page((n - 1) / first.samples);
    int sample = (n - 1) % first.samples;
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
