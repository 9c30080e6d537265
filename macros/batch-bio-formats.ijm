// Restores a folder of vendor files (.czi, .nd2, .lif, ...) in Fiji, which has Bio-Formats.
//   fiji --headless -batch batch-bio-formats.ijm "in|out|command=restore psf=psf.tif"
// Each series is saved as a TIFF in out/converted, and Limpid Batch restores those into out.
// Run again, it does only what is missing. The exit status is not 0 if a file failed.
arguments = split(getArgument(), "|");
if (arguments.length == 0) {
  arguments = newArray(getDirectory("Folder with images"), getDirectory("Folder for results"));
} else {
  call("limpid.command.Macros.exitOnError");
}
input = arguments[0] + "/";
output = arguments[1] + "/";
converted = output + "converted/";
options = "command=restore";
if (arguments.length > 2) options = arguments[2];

List.setCommands();
if (List.get("Bio-Formats Macro Extensions") == "") exit("This macro needs Bio-Formats.");
run("Bio-Formats Macro Extensions");
Ext.setGroupFiles("false");
File.makeDirectory(output);
File.makeDirectory(converted);

setBatchMode(true);
names = getFileList(input);
for (i = 0; i < names.length; i++) {
  // The endings of formats. Add yours if it is missing.
  if (matches(toLowerCase(names[i]), ".*\\.(czi|nd2|lif|lsm|oib|oir|ims|dv|zvi|vsi|stk|tiff?)")) {
    convert(input + names[i], converted + names[i]);
  }
}
run("Limpid Batch...", "input=&converted output=&output " + options);
setBatchMode(false);

function convert(path, stem) {
  count = 0;
  Ext.setId(path);
  Ext.getSeriesCount(count);
  for (series = 0; series < maxOf(count, 1); series++) {
    target = stem + ".s" + IJ.pad(series + 1, 3) + ".tif";
    if (!isCurrent(target, path)) convertSeries(path, series, target);
  }
  Ext.close();
}

function isCurrent(target, path) {
  if (File.length(target) == 0) return false;
  return parseFloat(File.lastModified(target)) >= parseFloat(File.lastModified(path));
}

// The file gets its name only when it is whole. One that stays empty is listed as failed.
function convertSeries(path, series, target) {
  partial = File.getParent(target) + "/.converting.tif";
  before = nImages;
  Ext.setSeries(series);
  Ext.openImagePlus(path);
  if (nImages > before) {
    saveAs("Tiff", partial);
    close();
  } else {
    print("Bio-Formats cannot read series " + (series + 1) + " of " + path);
    File.saveString("", partial);
  }
  ignored = File.delete(target);
  ignored = File.rename(partial, target);
}
