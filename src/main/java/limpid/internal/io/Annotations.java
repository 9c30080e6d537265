package limpid.internal.io;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.process.LUT;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What an image has besides pixels, axes and calibration. Whatever it lacks is empty. */
final class Annotations {
  String info = "";

  /** One for each plane. */
  final List<String> labels = new ArrayList<>();

  /** One for each channel. */
  final List<LUT> luts = new ArrayList<>();

  /** The displayed minimum and maximum of each channel. */
  double[] ranges = new double[0];

  /** Keys and values in turn, as {@link ImagePlus#getPropertiesAsArray} has them. */
  final List<String> properties = new ArrayList<>();

  int mode = CompositeImage.COLOR;

  static Annotations of(ImagePlus image) {
    Annotations annotations = new Annotations();
    annotations.info = image.getInfoProperty() == null ? "" : image.getInfoProperty();
    ImageStack stack = image.getStack();
    for (int n = 1; n <= stack.getSize(); n++) {
      annotations.labels.add(stack.getSliceLabel(n) == null ? "" : stack.getSliceLabel(n));
    }
    if (annotations.labels.stream().allMatch(String::isEmpty)) {
      annotations.labels.clear();
    }
    LUT[] luts = image.getLuts();
    if (luts != null && !Arrays.asList(luts).contains(null)) {
      annotations.luts.addAll(Arrays.asList(luts));
      annotations.ranges =
          Arrays.stream(luts)
              .flatMapToDouble(l -> Arrays.stream(new double[] {l.min, l.max}))
              .toArray();
    }
    if (image.getPropertiesAsArray() != null) {
      annotations.properties.addAll(Arrays.asList(image.getPropertiesAsArray()));
    }
    if (image.isComposite()) {
      annotations.mode = ((CompositeImage) image).getMode();
    }
    return annotations;
  }

  /** Returns a file's planes with their axes, and their labels if there is one for each. */
  ImagePlus hyperstack(Path file, ImageStack stack, PlaneOrder order) {
    label(stack);
    ImagePlus image = new ImagePlus(file.getFileName().toString(), stack);
    image.setDimensions(order.channels, order.slices, order.frames);
    image.setOpenAsHyperStack(order.slices < stack.getSize());
    return image;
  }

  private void label(ImageStack stack) {
    for (int n = 1; labels.size() == stack.getSize() && n <= labels.size(); n++) {
      stack.setSliceLabel(labels.get(n - 1).isEmpty() ? null : labels.get(n - 1), n);
    }
  }

  /** Returns the image with all but the labels applied: a composite where it has channels. */
  ImagePlus applyTo(ImagePlus plain) {
    ImagePlus image = plain;
    int channels = plain.getNChannels();
    if (channels > 1) {
      CompositeImage composite = new CompositeImage(plain, mode);
      LUT[] shown = composite.getLuts();
      for (int c = 0; c < channels; c++) {
        shown[c] = dress(shown[c], c, channels);
      }
      composite.setLuts(shown);
      image = composite;
    } else {
      if (!luts.isEmpty()) {
        image.getProcessor().setColorModel(luts.get(0).getColorModel());
        image.getStack().setColorModel(luts.get(0).getColorModel());
      }
      if (ranges.length >= 2 && ranges[1] > ranges[0]) {
        image.setDisplayRange(ranges[0], ranges[1]);
      }
    }
    if (!info.isEmpty()) {
      image.setProperty("Info", info);
    }
    for (int i = 0; i + 1 < properties.size(); i += 2) {
      image.setProp(properties.get(i), properties.get(i + 1));
    }
    return image;
  }

  private LUT dress(LUT byDefault, int channel, int channels) {
    LUT lut = (LUT) (luts.size() == channels ? luts.get(channel) : byDefault).clone();
    boolean ranged = ranges.length == 2 * channels;
    lut.min = ranged ? ranges[2 * channel] : byDefault.min;
    lut.max = ranged ? ranges[2 * channel + 1] : byDefault.max;
    return lut;
  }
}
