package limpid.internal.io;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import limpid.internal.image.Scale;

/**
 * Makes an image of TIFF pages, with the colours and calibration that its first directory states.
 */
final class TiffImage {
  private static final int WHITE_IS_ZERO = 0;
  private static final int RGB = 2;
  private static final int INCH = 2;
  private static final int CENTIMETRE = 3;
  private static final int SCREEN_DPI = 72;
  private static final double LARGEST_MICROSCOPIC_CM = 0.001;
  private static final int LEVELS = 256;
  private static final Pattern SEM_PIXEL =
      Pattern.compile("Image Pixel Size = (\\d+\\.?\\d*) (\\S?m)\\b");

  private static final double LARGEST_MICROSCOPIC_UM = 100;

  private final TiffDirectory header;
  private final List<TiffPage> pages;
  private final ImageJDescription imageJ;
  private final Origin origin;

  TiffImage(TiffDirectory header, List<TiffPage> pages, Origin origin) throws IOException {
    this.header = header;
    this.pages = pages;
    this.origin = origin;
    imageJ = new ImageJDescription(header.text(TiffTag.DESCRIPTION));
    origin.lacksStep = !imageJ.hasStep();
  }

  /** Returns the image, on a virtual stack if it takes more than that many bytes. */
  ImagePlus open(PlaneOrder order, long mostBytesInMemory) throws IOException {
    return of(new TiffStack(pages, order).loadedWithin(mostBytesInMemory), order);
  }

  /** Returns the image of planes that are in ImageJ's order. */
  ImagePlus of(ImageStack stack, PlaneOrder order) throws IOException {
    Annotations annotations = annotations(order.channels, stack.getSize());
    ImagePlus image = annotations.hyperstack(header.file.path, stack, order);
    image.setCalibration(calibration(image));
    ImagePlus dressed = annotations.applyTo(image);
    origin.attachTo(dressed);
    return dressed;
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
    if (origin.ome != null) {
      origin.ome.annotate(annotations, channels, planes);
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
    convertToStatedUnit(calibration);
    // As ImageJ does: a plain TIFF has no smaller unit than the centimetre.
    if (unit == CENTIMETRE
        && calibration.pixelWidth <= LARGEST_MICROSCOPIC_CM
        && !imageJ.isPresent()) {
      calibration.pixelWidth *= 1e4;
      calibration.pixelHeight *= 1e4;
      calibration.setUnit("um");
    }
  }

  /** ImageJ would take the pixels a centimetre for pixels in the description's unit. */
  private void convertToStatedUnit(Calibration calibration) {
    double tagged = PhysicalUnits.micrometres(calibration.getUnit());
    double factor = tagged / Scale.micrometresPer(imageJ.unit());
    if (factor > 0 && calibration.pixelWidth * tagged <= LARGEST_MICROSCOPIC_UM) {
      calibration.pixelWidth *= factor;
      calibration.pixelHeight *= factor;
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
    if (origin.ome != null) {
      origin.ome.calibrate(calibration, origin);
    }
    return calibration;
  }
}
