package limpid.internal.io;

import ij.measure.Calibration;
import ij.process.LUT;
import ij.util.Tools;
import java.awt.Color;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import limpid.internal.file.UnreadableException;
import org.w3c.dom.Element;

/** One series in OME-XML: its axes, voxel size, and the channels' names and colours. */
final class OmeImage {
  final Element root;
  final Element image;
  final Element pixels;

  private OmeImage(Element root, Element image) {
    this.root = root;
    this.image = image;
    pixels = OmeXml.child(image, "Pixels");
  }

  static List<OmeImage> all(Element root) {
    return OmeXml.children(root, "Image").stream()
        .map(image -> new OmeImage(root, image))
        .collect(Collectors.toList());
  }

  String name() {
    return OmeXml.text(image, "Name");
  }

  List<Element> channels() {
    return OmeXml.children(pixels, "Channel");
  }

  /** Returns the instrument that the image names, or the only one, or null. */
  Element instrument() {
    Element named = OmeXml.referred(root, OmeXml.child(image, "InstrumentRef"));
    List<Element> all = OmeXml.children(root, "Instrument");
    for (Element instrument : all) {
      if (named == null
          && OmeXml.referred(instrument, OmeXml.child(image, "ObjectiveSettings")) != null) {
        named = instrument;
      }
    }
    return named == null && all.size() == 1 ? all.get(0) : named;
  }

  int size(char axis) throws UnreadableException {
    int size = OmeXml.whole(pixels, "Size" + axis, 1);
    if (size < 1) {
      throw UnreadableException.damaged("its OME-XML has no valid Size" + axis);
    }
    return size;
  }

  /** Returns a side of the voxel in micrometres, or NaN. */
  double side(char axis) {
    return OmeXml.length(pixels, "PhysicalSize" + axis, PhysicalUnits.MICROMETRE);
  }

  /** Returns how many angles, phases or the like each position of an axis stands for. */
  int modulo(char axis) {
    Element modulo = moduloAlong(axis);
    int labels = OmeXml.children(modulo, "Label").size();
    double range =
        Tools.parseDouble(OmeXml.text(modulo, "End"))
            - Tools.parseDouble(OmeXml.text(modulo, "Start"), 0);
    double steps = range / Tools.parseDouble(OmeXml.text(modulo, "Step"), 1);
    // A step such as 0.1 does not divide exactly.
    return labels > 0 ? labels : Math.max(1, (int) (steps + 1 + 1e-6));
  }

  private Element moduloAlong(char axis) {
    Element annotations = OmeXml.child(root, "StructuredAnnotations");
    List<Element> references = OmeXml.children(image, "AnnotationRef");
    references.addAll(OmeXml.children(pixels, "AnnotationRef"));
    return references.stream()
        .map(
            reference ->
                OmeXml.child(
                    OmeXml.referred(annotations, reference),
                    "Value",
                    "Modulo",
                    "ModuloAlong" + axis))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /**
   * Returns the order of planes that are stored with their samples fastest, then along C, Z and T
   * as given. What Modulo folds into z is taken out of it, since it must not be blurred along.
   */
  PlaneOrder order(
      int samples, String fastestFirst, int channels, int slices, int frames, Origin origin)
      throws UnreadableException {
    int folded = modulo('Z');
    if (slices % folded != 0) {
      throw UnreadableException.damaged("its OME Modulo does not divide its " + slices + " slices");
    }
    String type = OmeXml.text(moduloAlong('Z'), "Type");
    char role = type.equals("lambda") ? 'C' : 'T';
    if (folded > 1) {
      origin.notes.add(
          "The file's z axis interleaves "
              + folded
              + " volumes (OME Modulo, "
              + type
              + "). Each was read as a "
              + (role == 'C' ? "channel." : "frame."));
    }
    PlaneOrder.Builder order = new PlaneOrder.Builder().then('C', samples);
    for (int i = 0; i < fastestFirst.length(); i++) {
      char axis = fastestFirst.charAt(i);
      if (axis == 'Z') {
        order.then(role, folded).then('Z', slices / folded);
      } else {
        order.then(axis, axis == 'C' ? channels : frames);
      }
    }
    return order.build();
  }

  /** Sets the voxel size and the frame interval, where they are given. */
  void calibrate(Calibration calibration, Origin origin) {
    PhysicalUnits.calibrate(calibration, side('X'), side('Y'), side('Z'));
    origin.lacksStep = Double.isNaN(side('Z'));
    origin.ome = this;
    double interval = OmeXml.positive(pixels, "TimeIncrement");
    if (interval > 0 && modulo('Z') == 1 && modulo('T') == 1) {
      String unit = OmeXml.text(pixels, "TimeIncrementUnit");
      calibration.frameInterval = interval;
      calibration.setTimeUnit(unit.isEmpty() || unit.equals("s") ? "sec" : unit);
    }
  }

  /** Puts the channels' names and colours into the annotations, where each channel has them. */
  void annotate(Annotations annotations, int channelCount, int planes) {
    List<Element> channels = channels();
    if (channels.size() != channelCount) {
      return;
    }
    if (channels.stream().allMatch(channel -> channel.hasAttribute("Name"))
        && annotations.labels.size() != planes) {
      annotations.labels.clear();
      for (int plane = 0; plane < planes; plane++) {
        annotations.labels.add(channels.get(plane % channelCount).getAttribute("Name"));
      }
    }
    if (channels.stream().allMatch(c -> c.getAttribute("Color").matches("-?\\d{1,10}"))
        && annotations.luts.size() != channelCount) {
      annotations.luts.clear();
      for (Element channel : channels) {
        long rgba = Long.parseLong(channel.getAttribute("Color"));
        annotations.luts.add(LUT.createLutFromColor(new Color((int) (rgba >> 8))));
      }
    }
  }
}
