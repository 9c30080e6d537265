open("in/well1.tif");
run("Limpid Restore...", "psf=psf.tif gain=1 lambda=3");
saveAs("Tiff", "replayed-result.tif");
open("in/well1.tif");
run("Limpid Poisson...", "na=1.2 wavelength=520 immersion=water pixel_size=0.1 psf_model=gibson-lanni lambda=8 gain=1");
saveAs("Tiff", "replayed-poisson.tif");
