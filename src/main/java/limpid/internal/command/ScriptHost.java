package limpid.internal.command;

import ij.IJ;
import ij.ImagePlus;
import ij.Prefs;
import ij.WindowManager;
import java.io.File;
import limpid.LimpidException;

/** The host inside ImageJ: it knows the open images, the thread setting and the Esc key. */
public class ScriptHost implements Host {
  @Override
  public ImagePlus image(String name) {
    ImagePlus open = WindowManager.getImage(name);
    if (open != null) {
      return open;
    }
    if (!new File(name).exists()) {
      throw new LimpidException("No open image and no file is called '" + name + "'.");
    }
    return IJ.openImage(name);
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
