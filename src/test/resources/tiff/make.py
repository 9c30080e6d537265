"""Writes the TIFF variants of this folder with tifffile and libtiff's tiffcp.

Each pixel is x + 3y + 5c + 17z + 41t, times and plus the numbers in TiffVariantsTest.
With a folder of real files as its argument, it also prints their rows for inputs.csv.
"""
import glob, os, subprocess, sys, tempfile, zlib
import numpy as np
import tifffile


def ramp(axes, **sizes):
    sizes = dict(X=37, Y=21, **sizes)
    weights = dict(X=1, Y=3, C=5, S=5, Z=17, T=41)
    grids = np.indices([sizes[axis] for axis in axes])
    return sum(weights[axis] * grid for axis, grid in zip(axes, grids))


def write(name, data, libtiff=None, **options):
    options.setdefault("photometric", "minisblack")
    tifffile.imwrite(name, data, **options)
    if libtiff:
        subprocess.run(["tiffcp", *libtiff.split(), name, "copy.tif"], check=True)
        os.replace("copy.tif", name)


def variants():
    z = ramp("ZYX", Z=2)
    tile = "-t -w 16 -l 16"
    write("u8-packbits.tif", z.astype("u1"), "-c packbits -r 5")
    write("i8.tif", (z - 100).astype("i1"))
    write("u16-lzw-predictor-big-endian.tif", (z * 300).astype("u2"), "-B -c lzw:2 -r 8")
    write("i16-deflate.tif", (z * 300 - 20000).astype("i2"), compression="zlib", predictor=True)
    write("u16-tiled-bigtiff.tif", (z * 300).astype("u2"), tile=(16, 16), bigtiff=True)
    write("u32-tiled-lzw.tif", (z * 65536).astype("u4"), "-c lzw:2 " + tile)
    write("i32.tif", (z * 65536 - 20000).astype("i4"), compression="zlib", byteorder=">")
    write("f16.tif", (z / 4 - 10).astype("f2"))
    write("f32-predictor.tif", (z / 4 - 10).astype("f4"), "-c zip:3")
    write("f64-tiled-predictor.tif", (z / 4 - 10).astype("f8"), "-c lzw:3 " + tile)
    write("rgb-u16.tif", (ramp("YXS", S=3) * 300).astype("u2"), "-c lzw:2", photometric="rgb")
    write("rgb-planar.tif", ramp("SYX", S=3).astype("u1"), photometric="rgb", planarconfig="separate")
    write("jpeg.tif", z.astype("u1"), "-c jpeg:100 -r 32")
    write("cropped-in-centimetres.tif", z.astype("u1"), resolution=(80000, 80000, "CENTIMETER"),
          description='{"shape": [2, 42, 74]}', metadata=None)
    write("numbered-colours.tif", z[0].astype("u1"), photometric="palette",
          colormap=np.random.default_rng(1).integers(0, 65536, (3, 256), "u2"))
    sizes = dict(C=2, Z=3, T=2)
    write("axes-ctz.tif", ramp("CTZYX", **sizes).astype("u1"), compression="zlib", metadata={"axes": "CTZYX"})
    write("axes-unnamed.tif", ramp("CZYX", C=2, Z=2).astype("u1"), compression="zlib")
    write("imagej-one-directory.tif", ramp("TZCYX", **sizes).astype("u1"), imagej=True, truncate=True,
          resolution=(8, 4), metadata={"axes": "TZCYX", "unit": "um", "spacing": 0.5, "Info": "a = b"})
    write("axes.ome.tif", ramp("ZCTYX", **sizes).astype("u1"), compression="zlib", metadata={
        "axes": "ZCTYX", "PhysicalSizeX": 125, "PhysicalSizeXUnit": "nm", "PhysicalSizeY": 0.25,
        "PhysicalSizeZ": 0.5, "TimeIncrement": 2.5,
        "Channel": {"Name": ["DAPI", "GFP"], "Color": [65535, 16711935]}})
    with tifffile.TiffWriter("two-series.ome.tif") as both:
        for plane in z:
            both.write(plane.astype("u1"), compression="zlib")


def digests(folder):
    """The CRC-32 of big-endian float32 pixels, in ImageJ's order of planes."""
    print("file,width,height,channels,slices,frames,crc32")
    for path in sorted(glob.glob(folder + "/*/*.tif")):
        with tempfile.TemporaryDirectory() as scratch:
            source = path
            if tifffile.TiffFile(path).pages[0].compression == 5:
                source = scratch + "/raw.tif"
                subprocess.run(["tiffcp", "-c", "none", path, source], check=True, capture_output=True)
            series = tifffile.TiffFile(source).series[0]
            data, axes = series.asarray(), series.axes.translate(str.maketrans("SQI", "CZZ"))
        for axis in "TZC":
            if axis not in axes:
                data, axes = data[None], axis + axes
        data = data.transpose([axes.index(axis) for axis in "TZCYX"]).astype(">f4")
        data[np.isnan(data)] = np.nan
        print(os.path.relpath(path, folder), *data.shape[::-1], zlib.crc32(data.tobytes()), sep=",")


if len(sys.argv) > 1:
    digests(sys.argv[1])
else:
    variants()
