package limpid.internal.io;

import ij.ImagePlus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import limpid.internal.file.UnreadableException;

/** Opens a TIFF without OME-XML: its pages, and what ImageJ, ScanImage or tifffile say of them. */
final class TiffReader implements SeriesReader {
  /** These are TIFF inside, with a layout of their own. */
  private static final Pattern VENDOR_NAME =
      Pattern.compile("(?is).*\\.(vsi|svs|scn|ndpi|flex|qptiff|bif|ims)");

  private final TiffFile file;
  private final List<Series> all = new ArrayList<>();

  private static final class Series {
    final List<TiffPage> pages = new ArrayList<>();
    TiffDirectory header;

    /** Null unless tifffile has described more than a plain picture. */
    ShapeDescription shape;
  }

  /** Returns the reader for any TIFF. It closes the file. */
  static SeriesReader of(TiffFile file) throws IOException {
    List<TiffDirectory> directories = file.directories();
    if (directories.get(0).has(TiffTag.ZEISS_LSM)
        || (VENDOR_NAME.matcher(file.path.toString()).matches() && BioFormats.isPresent())) {
      throw UnreadableException.needsBioFormats("is in a microscope vendor's format");
    }
    String description = directories.get(fullSized(directories).get(0)).text(TiffTag.DESCRIPTION);
    return OmeXml.describes(description)
        ? OmeTiffReader.of(file, directories, description)
        : new TiffReader(file, directories);
  }

  /** Returns the indices of the directories that are no thumbnails; at least one. */
  static List<Integer> fullSized(List<TiffDirectory> directories) throws IOException {
    List<Integer> indices = new ArrayList<>();
    for (int i = 0; i < directories.size(); i++) {
      if (directories.get(i).number(TiffTag.SUBFILE_TYPE, 0) % 2 == 0) {
        indices.add(i);
      }
    }
    return indices.isEmpty() ? Collections.singletonList(directories.size() - 1) : indices;
  }

  /** A series is what tifffile wrote at once, or else all pages of one size and type. */
  private TiffReader(TiffFile file, List<TiffDirectory> directories) throws IOException {
    this.file = file;
    Series filling = null;
    boolean described = directories.get(0).text(TiffTag.DESCRIPTION).matches("(?s)(\\{|shape=).*");
    for (int i : fullSized(directories)) {
      TiffPage page = new TiffPage(directories.get(i), i);
      if (filling == null || filling.pages.size() >= filling.shape.pagesStored()) {
        ShapeDescription shape =
            described
                ? ShapeDescription.of(directories.get(i).text(TiffTag.DESCRIPTION), page)
                : null;
        filling = shape == null ? null : begin(directories.get(i), shape);
      }
      Series series = filling != null ? filling : alike(page, directories.get(i));
      if (!series.pages.isEmpty() && !series.pages.get(0).matches(page)) {
        throw UnreadableException.damaged("the planes of one series differ in size or type");
      }
      series.pages.add(page);
    }
  }

  private Series begin(TiffDirectory header, ShapeDescription shape) {
    Series series = new Series();
    series.header = header;
    series.shape = shape;
    all.add(series);
    return series;
  }

  private Series alike(TiffPage page, TiffDirectory header) {
    return all.stream()
        .filter(series -> series.shape == null && series.pages.get(0).matches(page))
        .findFirst()
        .orElseGet(() -> begin(header, null));
  }

  @Override
  public int count() {
    return all.size();
  }

  @Override
  public ImagePlus open(int number, long mostBytesInMemory) throws IOException {
    Series series = all.get(number - 1);
    TiffPage page = series.pages.get(0);
    Origin origin = new Origin();
    TiffImage image = new TiffImage(series.header, series.pages, origin);
    String description = series.header.text(TiffTag.DESCRIPTION);
    ImageJDescription imageJ = new ImageJDescription(description);
    int count = pageCount(series, imageJ);
    if (imageJ.isPresent()) {
      if (imageJ.images(count) != (long) count * page.samples) {
        PlaneOrder.requirePages(imageJ.images(count), count);
      }
      return image.open(imageJ.order(page.samples, count, origin), mostBytesInMemory);
    }
    ScanImageHeader scanImage =
        new ScanImageHeader(series.header.text(TiffTag.SOFTWARE) + "\n" + description);
    if (scanImage.isPresent() && page.samples == 1) {
      ImagePlus scanned = image.open(scanImage.order(count, origin), mostBytesInMemory);
      scanImage.calibrate(scanned, origin);
      return scanned;
    }
    if (series.shape == null) {
      return image.open(PlaneOrder.assumed(page.samples, count, origin), mostBytesInMemory);
    }
    PlaneOrder order = series.shape.order(count, origin);
    if (series.shape.hasPlanesAsPages()) {
      return image.open(order, mostBytesInMemory);
    }
    TiffStack stored = new TiffStack(series.pages, PlaneOrder.imageJ(page.samples, 1, count, 1));
    return image.of(series.shape.transposed(stored, order), order);
  }

  /**
   * ImageJ's files over 4 GB, MetaMorph's and some of tifffile's have one directory for all planes.
   */
  private int pageCount(Series series, ImageJDescription imageJ) throws IOException {
    TiffPage page = series.pages.get(0);
    if (series.pages.size() > 1 || page.contiguousBytes() == 0) {
      return series.pages.size();
    }
    int count = imageJ.images((int) Math.max(1, series.header.count(TiffTag.METAMORPH_PLANES)));
    count = series.shape != null && series.shape.isTruncated() ? series.shape.pages() : count;
    file.require(page.firstOffset(), (long) ((double) count * page.contiguousBytes()));
    return count;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
