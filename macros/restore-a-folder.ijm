// Denoises each TIFF of a folder into its subfolder "restored", with room for steps of your own.
// Limpid Batch does the same with a summary, and can resume.
folder = getArgument();
if (folder == "") folder = getDirectory("Folder with images");
output = folder + "/restored";
File.makeDirectory(output);

setBatchMode(true);
names = getFileList(folder);
for (i = 0; i < names.length; i++) {
  if (matches(toLowerCase(names[i]), ".*\\.tiff?")) {
    open(folder + "/" + names[i]);
    input = getImageID();
    run("Limpid Restore...", " ");
    saveAs("Tiff", output + "/" + names[i]);
    close();
    selectImage(input);
    close();
    print("Restored " + names[i]);
  }
}
setBatchMode(false);
