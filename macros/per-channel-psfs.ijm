// Gives each channel its own PSF, computed from the optics and the channel's emission wavelength.
// With measured PSFs, merge them into one image in the channels' order, and pass that as psf.

// Two channels to try it on. For your own data, replace these five lines with open().
run("Limpid Open Sample");
makeRectangle(130, 20, 96, 96);
run("Crop");
run("Duplicate...", "title=green");
run("Merge Channels...", "c1=Sample c2=green create");

// The pixel size comes from the image. Where it has none, add pixel_size and z_step.
run("Limpid Restore...", "na=1.4 immersion=oil wavelength=520;500");

getDimensions(width, height, channels, slices, frames);
for (c = 1; c <= channels; c++) {
  print("Channel " + c + ": lambda = " + call("limpid.command.Macros.figure", "lambda", c, 1));
}
