package limpid.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import limpid.internal.file.UnreadableException;
import org.w3c.dom.Element;

/** The files that OME-XML names. They are looked for only in its own folder and below. */
final class OmeFileSet {
  private final Path opened;
  private final Set<String> identifiers = new HashSet<>();

  /** What the XML calls the file that was opened, which may have been renamed since. */
  private final Set<String> ownNames = new HashSet<>();

  /** Takes the UUID of the opened file, which may be empty, and whether that is a TIFF. */
  OmeFileSet(Path opened, String uuid, boolean holdsPlanes, List<OmeImage> images) {
    this.opened = opened;
    Set<String> names = new HashSet<>();
    for (OmeImage image : images) {
      identifiers.add(OmeXml.text(image.root, "UUID"));
      for (Element run : OmeXml.children(image.pixels, "TiffData")) {
        for (Element file : OmeXml.children(run, "UUID")) {
          names.add(name(file));
          identifiers.add(file.getTextContent().trim());
          if (holdsPlanes && !uuid.isEmpty() && uuid.equals(file.getTextContent().trim())) {
            ownNames.add(name(file));
          }
        }
      }
    }
    // Some writers put one UUID into every file, so a name counts first.
    if (names.contains(opened.getFileName().toString()) || ownNames.size() > 1) {
      ownNames.clear();
      ownNames.add(opened.getFileName().toString());
    } else if (holdsPlanes && names.size() == 1) {
      ownNames.addAll(names);
    }
  }

  private static String name(Element file) {
    return file.hasAttribute("FileName")
        ? file.getAttribute("FileName")
        : file.getTextContent().trim();
  }

  /** Tells whether a TiffData element points into the opened file. */
  boolean isOwn(Element run) {
    Element file = OmeXml.child(run, "UUID");
    return file == null || ownNames.contains(name(file));
  }

  /** Returns the file that a TiffData element points into. */
  Path fileOf(Element run) throws IOException {
    return isOwn(run) ? opened : beside(opened, name(OmeXml.child(run, "UUID")));
  }

  /** Refuses a file of the right name from another acquisition. */
  void requireMember(Path file, String description) throws IOException {
    Matcher uuid =
        Pattern.compile("<(?:\\w+:)?OME\\s[^>]*?\\bUUID=[\"']([^\"']+)").matcher(description);
    if (uuid.find() && !identifiers.contains(uuid.group(1))) {
      throw UnreadableException.because(
          "needs the file '"
              + file.getFileName()
              + "', and the one of that name belongs to another image. Put the right one there.");
    }
  }

  /** Returns the file that another names. */
  static Path beside(Path naming, String name) throws IOException {
    Path folder = naming.toAbsolutePath().normalize().getParent();
    try {
      Path file = folder.resolve(name.replace('\\', '/')).normalize();
      if (file.startsWith(folder) && !Files.isRegularFile(file)) {
        throw UnreadableException.because(
            "is one part of an OME-TIFF, whose file '"
                + name
                + "' is missing. Put all its files into one folder, under their first names.");
      }
      // A link may lead only to where the naming file itself lies.
      if (file.startsWith(folder)
          && (file.toRealPath().startsWith(folder.toRealPath())
              || file.toRealPath().startsWith(naming.toRealPath().getParent()))) {
        return file;
      }
    } catch (InvalidPathException e) {
      throw UnreadableException.because(
          "names the file '" + name + "', which this system cannot spell. Use a UTF-8 locale.");
    }
    throw UnreadableException.because(
        "names the file '"
            + name
            + "', which is outside its folder and is not read. Export the image into one folder.");
  }
}
