package limpid.internal.imagej;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.ImageWindow;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.util.Map;
import java.util.concurrent.CancellationException;
import limpid.internal.command.CommandSpec;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.Restores;
import limpid.internal.io.Origin;
import limpid.internal.option.Numbers;
import limpid.internal.report.Report;
import limpid.internal.stack.Hyperstack;

/**
 * Restores a small part, in the background: the selection, or else the middle, in the current frame
 * and around the current slice. Each preview replaces the one before.
 */
final class Preview {
  static final String TITLE = "Limpid preview";

  private static final int PLANE_SIDE = 256;
  private static final int STACK_SIDE = 96;
  private static final int MOST_SLICES = 25;

  private DesktopHost running;
  private ImagePlus shown;

  synchronized void start(CommandSpec spec, ImagePlus image, Map<String, String> options) {
    cancel();
    DesktopHost host = new DesktopHost("Limpid preview");
    running = host;
    Thread thread = new Thread(() -> run(spec, image, options, host), "limpid-preview");
    thread.setDaemon(true);
    thread.start();
  }

  /** Stops a running preview, and closes the window. */
  synchronized void close() {
    cancel();
    if (shown != null) {
      shown.close();
    }
  }

  private void cancel() {
    if (running != null) {
      running.cancel();
    }
  }

  private void run(CommandSpec spec, ImagePlus image, Map<String, String> options, DesktopHost on) {
    try (DesktopHost host = on) {
      LimpidCommand command = spec.create(options, host);
      int slices = options.getOrDefault("planes", "z").equals("z") ? MOST_SLICES : 1;
      ImagePlus part = part(image, slices);
      command.setInput("image", part);
      Report report = command.run(host);
      ImagePlus result = ((Restores) command).result();
      result.setPosition(part.getC(), part.getZ(), 1);
      show(result, report, host);
    } catch (CancellationException replaced) {
      return;
    } catch (RuntimeException | OutOfMemoryError e) {
      MenuRun.tell(spec, e);
    }
  }

  private synchronized void show(ImagePlus result, Report report, DesktopHost host) {
    host.checkCancelled();
    report.warnings().forEach(warning -> IJ.log(MenuRun.wrapped("Limpid preview: " + warning)));
    Object lambda = report.volumes().get(0).get("lambda");
    if (lambda != null) {
      String label = "lambda " + Numbers.rounded(((Number) lambda).doubleValue());
      result.getStack().setSliceLabel(label, result.getCurrentSlice());
    }
    if (shown != null && shown.getWindow() != null) {
      ImageWindow.setNextLocation(shown.getWindow().getLocation());
      shown.close();
    }
    result.setTitle(TITLE);
    result.show();
    shown = result;
  }

  private static ImagePlus part(ImagePlus image, int mostSlices) {
    int depth = Math.min(mostSlices, image.getNSlices());
    int first = Math.max(0, Math.min(image.getZ() - 1 - depth / 2, image.getNSlices() - depth));
    Hyperstack view = Hyperstack.of(image).selection();
    Rectangle box = view.box();
    if (image.getRoi() == null || !image.getRoi().isArea()) {
      int side = depth > 1 ? STACK_SIDE : PLANE_SIDE;
      box.grow(Math.min(0, (side - box.width) / 2), Math.min(0, (side - box.height) / 2));
    }
    ImageStack stack = new ImageStack(box.width, box.height);
    for (int z = first; z < first + depth; z++) {
      for (int c = 0; c < image.getNChannels(); c++) {
        int index = image.getStackIndex(c + 1, z + 1, image.getT());
        ImageProcessor plane = image.getStack().getProcessor(index);
        plane.setRoi(box);
        stack.addSlice(plane.crop());
      }
    }
    ImagePlus part = new ImagePlus(image.getTitle(), stack);
    part.setDimensions(image.getNChannels(), depth, 1);
    if (image.isComposite()) {
      part = new CompositeImage(part);
      ((CompositeImage) part).copyLuts(image);
    }
    part.setCalibration(image.getCalibration());
    part.setProperty("Info", image.getInfoProperty());
    Origin.passOn(image, part);
    part.setPosition(image.getC(), image.getZ() - first, 1);
    return part;
  }
}
