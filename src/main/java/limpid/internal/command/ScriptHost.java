package limpid.internal.command;

import ij.ImagePlus;
import ij.Prefs;
import ij.WindowManager;
import java.io.File;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import limpid.LimpidException;
import limpid.internal.io.ImageFiles;

/** The host inside ImageJ: it knows the open images, the thread setting and the Esc key. */
public class ScriptHost implements Host {
  /** Returns the open images, those of a macro in batch mode included. */
  public static List<ImagePlus> openImages() {
    List<ImagePlus> images = new ArrayList<>();
    int[] ids = WindowManager.getIDList();
    for (int i = 0; ids != null && i < ids.length; i++) {
      ImagePlus image = WindowManager.getImage(ids[i]);
      if (image != null && !images.contains(image)) {
        images.add(image);
      }
    }
    return images;
  }

  @Override
  public ImagePlus image(String name) {
    List<ImagePlus> open = openImages();
    open.removeIf(image -> !image.getTitle().equals(name));
    if (open.size() > 1) {
      throw new LimpidException(
          "Several open images are called '" + name + "'. Rename the one that you mean.");
    }
    if (!open.isEmpty()) {
      return open.get(0);
    }
    if (!new File(name).exists()) {
      throw new LimpidException("No open image and no file is called '" + name + "'.");
    }
    return ImageFiles.open(Paths.get(name));
  }

  @Override
  public boolean isCancelled() {
    return Thread.currentThread().isInterrupted();
  }

  @Override
  public int threads() {
    return Prefs.getThreads();
  }
}
