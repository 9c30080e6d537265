package limpid.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Paths;

/**
 * Runs the common commands on tiny images in the working folder. The launcher records the classes
 * that this loads, and has Java archive them for later starts.
 */
public final class Rehearsal {
  private static final String[] COMMANDS = {
    "psf psf.tif --na 1.2 --wavelength 520 --pixel-size 0.1 --size 9",
    "simulate in/plane.tif --psf psf.tif --width 96",
    "--help",
    "restore in/plane.tif plane.tif --psf psf.tif --report plane.json",
    "restore in/plane.tif denoised.tif",
    "psf cone.tif --na 1.2 --wavelength 520 --pixel-size 0.1 --z-step 0.4 --size 17 --slices 13",
    "simulate stack.tif --psf cone.tif --width 48 --slices 10 --offset 100 --read-noise 2",
    "restore stack.tif volume.tif --psf cone.tif --iterations 5 --threads 2",
    "poisson in/plane.tif poisson.tif --psf psf.tif --iterations 5",
    "batch richardson-lucy in out --psf psf.tif --iterations 2"
  };

  private Rehearsal() {}

  /** Exits with the status of the first command that fails, or 0. */
  public static void main(String[] args) throws IOException {
    Main.ownProcess();
    Files.createDirectory(Paths.get("in"));
    for (String command : COMMANDS) {
      StringWriter said = new StringWriter();
      PrintWriter both = new PrintWriter(said);
      int status = Main.run(new Terminal(both, both, true), null, command.split(" ", -1));
      if (status != 0) {
        System.err.println(command + ": " + said);
        System.exit(status);
      }
    }
    System.exit(0);
  }
}
