package limpid.internal.imagej;

import ij.IJ;

/** Runs each argument, "file?its argument", as a macro with no image open. */
public final class MacroDriver {
  private MacroDriver() {}

  public static void main(String[] args) {
    for (String arg : args) {
      int split = arg.indexOf('?');
      IJ.runMacroFile(arg.substring(0, split), arg.substring(split + 1));
      IJ.runMacro("close('*');");
    }
    System.exit(0);
  }
}
