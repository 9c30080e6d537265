package limpid.internal.imagej;

import ij.IJ;
import ij.plugin.PlugIn;

/** What every item of plugins.config points at. It needs no class but ImageJ's to load. */
public final class MenuEntry implements PlugIn {
  @Override
  public void run(String command) {
    try {
      MenuRun.start(command);
    } catch (NoClassDefFoundError e) {
      // Plain ImageJ would swallow this, and the command would seem to do nothing.
      IJ.error(
          "Limpid",
          "A library is missing ("
              + e.getMessage()
              + ").\nIn plain ImageJ, unpack Limpid's ImageJ zip into the plugins folder.");
    }
  }
}
