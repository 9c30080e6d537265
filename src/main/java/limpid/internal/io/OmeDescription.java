package limpid.internal.io;

import ij.measure.Calibration;
import ij.process.LUT;
import ij.util.Tools;
import java.awt.Color;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import limpid.internal.file.UnreadableException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The OME-XML of an OME-TIFF file: axes, voxel size, and the channels' names and colours. */
final class OmeDescription {
  private static final Pattern ROOT = Pattern.compile("<(\\w+:)?OME[\\s>]");
  private static final String MICROMETRE = "µm";
  private static final List<String> LENGTH_UNITS =
      Arrays.asList("pm", "Å", "nm", MICROMETRE, "μm", "um", "mm", "cm", "m", "in");
  private static final double[] MICROMETRES = {1e-6, 1e-4, 1e-3, 1, 1, 1, 1e3, 1e4, 1e6, 25400};

  private final Element pixels;

  /** Finds the one image whose planes are in the file of that name. */
  OmeDescription(String xml, String fileName) throws IOException {
    Element root = parse(xml);
    List<Element> all = descendants(root, "Pixels");
    List<Element> here = new ArrayList<>();
    boolean oneFile =
        descendants(root, "UUID").stream().map(Element::getTextContent).distinct().count() <= 1;
    for (Element candidate : all) {
      List<Element> files = descendants(candidate, "UUID");
      long own = files.stream().filter(file -> oneFile || isOwn(file, root, fileName)).count();
      if (own > 0 && own < files.size()) {
        throw UnreadableException.needsBioFormats("is one part of an OME-TIFF in several files");
      }
      if (own == files.size()) {
        here.add(candidate);
      }
    }
    if (here.size() != 1) {
      throw UnreadableException.needsBioFormats(
          here.isEmpty()
              ? "is one part of an OME-TIFF in several files"
              : "holds " + here.size() + " series of images");
    }
    pixels = here.get(0);
  }

  static boolean describes(String description) {
    return description.startsWith("<") && ROOT.matcher(description).find();
  }

  private static boolean isOwn(Element file, Element root, String fileName) {
    return root.hasAttribute("UUID")
        ? root.getAttribute("UUID").equals(file.getTextContent().trim())
        : fileName.equals(file.getAttribute("FileName"));
  }

  private static Element parse(String xml) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
      // Without a document type there are no entities, and nothing outside the file is read.
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setNamespaceAware(true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return builder.parse(new InputSource(new StringReader(xml))).getDocumentElement();
    } catch (SAXException e) {
      throw UnreadableException.damaged("its OME-XML is malformed, or declares a DOCTYPE");
    } catch (ParserConfigurationException e) {
      throw new IOException("this Java has no safe XML parser", e);
    }
  }

  PlaneOrder order(TiffPage page, int pages) throws UnreadableException {
    int channels = whole(pixels, "SizeC", 1);
    channels /= channels % page.samples == 0 ? page.samples : 1;
    int slices = whole(pixels, "SizeZ", 1);
    int frames = whole(pixels, "SizeT", 1);
    PlaneOrder.requirePages((double) channels * slices * frames, pages);
    String axes = pixels.getAttribute("DimensionOrder");
    if (!axes.matches("XY(ZCT|ZTC|CZT|CTZ|TCZ|TZC)")
        || whole(pixels, "SizeX", 0) != page.width
        || whole(pixels, "SizeY", 0) != page.height) {
      throw UnreadableException.damaged("its OME-XML does not describe its planes");
    }
    PlaneOrder declared = PlaneOrder.of(axes.substring(2), channels, slices, frames);
    if (descendants(pixels, "TiffData").isEmpty()) {
      return declared;
    }
    int[] pageOfPosition = pagesByPosition(declared);
    return new PlaneOrder(channels, slices, frames, plane -> pageOfPosition[declared.page(plane)]);
  }

  /** Each TiffData element puts a run of pages at consecutive positions of the declared order. */
  private int[] pagesByPosition(PlaneOrder declared) throws UnreadableException {
    int pages = declared.planes();
    int[] pageOfPosition = new int[pages];
    Arrays.fill(pageOfPosition, -1);
    for (Element run : descendants(pixels, "TiffData")) {
      int c = whole(run, "FirstC", 0);
      int z = whole(run, "FirstZ", 0);
      int t = whole(run, "FirstT", 0);
      if (c >= declared.channels || z >= declared.slices || t >= declared.frames) {
        throw UnreadableException.damaged("its OME-XML places a plane outside the image");
      }
      int position = declared.page(c + declared.channels * (z + declared.slices * t));
      int page = whole(run, "IFD", 0);
      int count =
          whole(run, "PlaneCount", whole(run, "NumPlanes", run.hasAttribute("IFD") ? 1 : pages));
      for (int i = 0; i < count && position + i < pages && page + i < pages; i++) {
        pageOfPosition[position + i] = page + i;
      }
    }
    if (Arrays.stream(pageOfPosition).filter(page -> page >= 0).distinct().count() != pages) {
      throw UnreadableException.damaged("its OME-XML does not place every plane");
    }
    return pageOfPosition;
  }

  /** Sets the voxel size, in micrometres, and the frame interval, where they are given. */
  void calibrate(Calibration calibration) {
    double x = micrometres("PhysicalSizeX");
    if (x > 0) {
      double y = micrometres("PhysicalSizeY");
      double z = micrometres("PhysicalSizeZ");
      calibration.setUnit(MICROMETRE);
      calibration.pixelWidth = x;
      calibration.pixelHeight = y > 0 ? y : x;
      calibration.pixelDepth = z > 0 ? z : 1;
    }
    if (positive("TimeIncrement") > 0) {
      String unit = pixels.getAttribute("TimeIncrementUnit");
      calibration.frameInterval = positive("TimeIncrement");
      calibration.setTimeUnit(unit.isEmpty() || unit.equals("s") ? "sec" : unit);
    }
  }

  /** Puts the channels' names and colours into the annotations, where each channel has them. */
  void annotate(Annotations annotations, int channelCount, int planes) {
    List<Element> channels = descendants(pixels, "Channel");
    if (channels.size() != channelCount) {
      return;
    }
    if (channels.stream().allMatch(channel -> channel.hasAttribute("Name"))) {
      annotations.labels.clear();
      for (int plane = 0; plane < planes; plane++) {
        annotations.labels.add(channels.get(plane % channelCount).getAttribute("Name"));
      }
    }
    if (channels.stream().allMatch(c -> c.getAttribute("Color").matches("-?\\d{1,10}"))) {
      annotations.luts.clear();
      for (Element channel : channels) {
        long rgba = Long.parseLong(channel.getAttribute("Color"));
        annotations.luts.add(LUT.createLutFromColor(new Color((int) (rgba >> 8))));
      }
    }
  }

  private double micrometres(String name) {
    String unit = pixels.getAttribute(name + "Unit");
    int known = LENGTH_UNITS.indexOf(unit.isEmpty() ? MICROMETRE : unit);
    return known < 0 ? 0 : positive(name) * MICROMETRES[known];
  }

  private double positive(String name) {
    double value = Tools.parseDouble(pixels.getAttribute(name).replace(',', '.'), 0);
    return value > 0 && Double.isFinite(value) ? value : 0;
  }

  private static int whole(Element element, String name, int fallback) throws UnreadableException {
    String text = element.getAttribute(name).trim();
    if (!text.matches("\\d{0,9}")) {
      throw UnreadableException.damaged("its OME-XML has no valid " + name);
    }
    return text.isEmpty() ? fallback : Integer.parseInt(text);
  }

  private static List<Element> descendants(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagNameNS("*", name);
    int count = nodes.getLength();
    List<Element> elements = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      elements.add((Element) nodes.item(i));
    }
    return elements;
  }
}
