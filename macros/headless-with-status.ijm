// For a cluster: restores one file, and ends ImageJ with a status that is not 0 if that fails.
//   fiji --headless -batch headless-with-status.ijm "in.tif|psf.tif|out.tif"
call("limpid.command.Macros.exitOnError");
paths = split(getArgument(), "|");
input = paths[0];
psf = paths[1];

// Limpid opens both files, so a missing or damaged one counts as its error.
// "&name" passes a variable whatever characters it holds.
setBatchMode(true);
run("Limpid Restore...", "image=&input psf=&psf");
saveAs("Tiff", paths[2]);
print("Saved " + paths[2]);
