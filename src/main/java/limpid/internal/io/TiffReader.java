package limpid.internal.io;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import limpid.internal.file.UnreadableException;

/** Opens a TIFF as an image: its pages, and what ImageJ, OME-XML or tifffile say of them. */
final class TiffReader {
  private static final int WHITE_IS_ZERO = 0;
  private static final int RGB = 2;
  private static final int INCH = 2;
  private static final int CENTIMETRE = 3;
  private static final int SCREEN_DPI = 72;
  private static final double LARGEST_MICROSCOPIC_CM = 0.001;
  private static final int LEVELS = 256;
  private static final Pattern SEM_PIXEL =
      Pattern.compile("Image Pixel Size = (\\d+\\.?\\d*) (\\S?m)\\b");

  private final TiffFile file;
  private final List<TiffPage> pages = new ArrayList<>();
  private final TiffDirectory header;
  private final String description;
  private final ImageJDescription imageJ;
  private final OmeDescription ome;

  TiffReader(TiffFile file) throws IOException {
    this.file = file;
    List<TiffDirectory> directories = file.directories();
    if (directories.get(0).has(TiffTag.ZEISS_LSM)) {
      throw UnreadableException.needsBioFormats("is in a microscope vendor's format");
    }
    TiffDirectory first = null;
    for (int i = 0; i < directories.size(); i++) {
      boolean thumbnail = directories.get(i).number(TiffTag.SUBFILE_TYPE, 0) % 2 == 1;
      if (!thumbnail || (first == null && i == directories.size() - 1)) {
        pages.add(new TiffPage(directories.get(i), i));
        first = first == null ? directories.get(i) : first;
      }
    }
    header = first;
    description = header.text(TiffTag.DESCRIPTION);
    imageJ = new ImageJDescription(description);
    ome =
        OmeDescription.describes(description)
            ? new OmeDescription(description, file.path.getFileName().toString())
            : null;
    if (!pages.stream().allMatch(pages.get(0)::matches)) {
      throw UnreadableException.needsBioFormats("holds planes of different sizes or types");
    }
  }

  /** Returns the image, on a virtual stack if it takes more than that many bytes. */
  ImagePlus open(long mostBytesInMemory) throws IOException {
    TiffPage page = pages.get(0);
    PlaneOrder order = order();
    if ((long) order.planes() * page.samples > Runtime.getRuntime().maxMemory() / 64) {
      throw UnreadableException.because("has too many planes for the memory. Split it.");
    }
    TiffStack stack = new TiffStack(file.path, pages, order);
    int channels = order.channels * page.samples;
    Annotations annotations = annotations(channels, stack.getSize());
    annotations.label(stack);
    boolean small = (double) stack.planeBytes() * stack.getSize() <= mostBytesInMemory;
    ImagePlus image =
        new ImagePlus(file.path.getFileName().toString(), small ? stack.load() : stack);
    image.setDimensions(channels, order.slices, order.frames);
    image.setOpenAsHyperStack(order.slices < stack.getSize());
    image.setCalibration(calibration(image));
    return annotations.applyTo(image);
  }

  private PlaneOrder order() throws IOException {
    TiffPage page = pages.get(0);
    if (ome != null) {
      return ome.order(page, pages.size());
    }
    int count = pages.size();
    if (count == 1 && page.contiguousBytes() > 0) {
      // ImageJ's files over 4 GB, and MetaMorph's, have one directory for all planes.
      count = imageJ.images((int) Math.max(1, header.count(TiffTag.METAMORPH_PLANES)));
      file.require(page.firstOffset(), (long) ((double) count * page.contiguousBytes()));
    }
    if (!imageJ.isPresent()) {
      return ShapeDescription.order(description, page, count);
    }
    if (imageJ.images(count) != (long) count * page.samples) {
      PlaneOrder.requirePages(imageJ.images(count), count);
    }
    return imageJ.order(page.samples, count);
  }

  private Annotations annotations(int channels, int planes) throws IOException {
    Annotations annotations = ImageJBlocks.read(header);
    imageJ.annotate(annotations);
    int photometric = header.number(TiffTag.PHOTOMETRIC, 1);
    if (photometric >= RGB && pages.get(0).samples > 1) {
      annotations.mode = CompositeImage.COMPOSITE;
    }
    if (channels == 1) {
      annotations.luts.clear();
      long colours = header.count(TiffTag.COLOR_MAP) / 3;
      if (colours > 0 && !imageJ.isPresent()) {
        Palettes.requireScale(header.numbers(TiffTag.COLOR_MAP));
      }
      if (colours > 0 && colours <= LEVELS) {
        annotations.luts.add(Palettes.fromColorMap(header.numbers(TiffTag.COLOR_MAP)));
      } else if (photometric == WHITE_IS_ZERO) {
        annotations.luts.add(LUT.createLutFromColor(Color.WHITE).createInvertedLut());
      }
    }
    if (ome != null) {
      ome.annotate(annotations, channels, planes);
    }
    return annotations;
  }

  private void readResolution(Calibration calibration) throws IOException {
    double x = header.ratio(TiffTag.X_RESOLUTION);
    double y = header.ratio(TiffTag.Y_RESOLUTION);
    int unit = header.number(TiffTag.RESOLUTION_UNIT, 1);
    if (x > 0 && Double.isFinite(x) && !(unit == INCH && x == SCREEN_DPI)) {
      calibration.pixelWidth = 1 / x;
      calibration.pixelHeight = y > 0 && Double.isFinite(y) ? 1 / y : 1 / x;
      calibration.setUnit(unit == INCH ? "inch" : unit == CENTIMETRE ? "cm" : null);
    }
    // As ImageJ does: a plain TIFF has no smaller unit than the centimetre.
    if (unit == CENTIMETRE
        && calibration.pixelWidth <= LARGEST_MICROSCOPIC_CM
        && !imageJ.isPresent()) {
      calibration.pixelWidth *= 1e4;
      calibration.pixelHeight *= 1e4;
      calibration.setUnit("um");
    }
  }

  private Calibration calibration(ImagePlus image) throws IOException {
    Calibration calibration = new Calibration(image);
    readResolution(calibration);
    Matcher sem = SEM_PIXEL.matcher(header.text(TiffTag.ZEISS_SEM));
    if (sem.find()) {
      calibration.pixelWidth = Double.parseDouble(sem.group(1));
      calibration.pixelHeight = calibration.pixelWidth;
      calibration.setUnit(sem.group(2));
    }
    if (pages.get(0).type.isSigned16()) {
      calibration.setSigned16BitCalibration();
    }
    imageJ.calibrate(calibration);
    if (ome != null) {
      ome.calibrate(calibration);
    }
    return calibration;
  }
}
