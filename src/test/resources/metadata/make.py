"""Writes the ramp-*.tif files with tifffile and zstd: python3 make.py

Each holds x + 3 y + 100 c + 1000 z + 10000 t. The other files here were made with tifffile too.
"""

import struct
import subprocess

import numpy as np
import tifffile

WIDTH, HEIGHT = 11, 9
GREY = {"photometric": "minisblack"}


def ramp(axes, c=1, z=1, t=1):
    tt, zz, cc, y, x = np.indices((t, z, c, HEIGHT, WIDTH))
    full = (x + 3 * y + 100 * cc + 1000 * zz + 10000 * tt).astype("uint16")
    absent = [a for a in "TZCYX" if a not in axes]
    shape = [full.shape["TZCYX".index(a)] for a in axes]
    return full.transpose(["TZCYX".index(a) for a in absent + list(axes)]).reshape(shape)


def named(name, array, axes, **options):
    tifffile.imwrite(f"ramp-{name}", array, metadata={"axes": axes}, **options)


def scanimage(name, pages, header, first_frame=1):
    with tifffile.TiffWriter(f"ramp-{name}.tif") as out:
        old = header.startswith("state")
        for page in pages.reshape(-1, HEIGHT, WIDTH):
            out.write(
                page.astype("int16"),
                metadata=None,
                software=False if old else header,
                description=header if old else f"frameNumbers = {first_frame}",
            )


def one_strip(name, compression, strip, width=WIDTH, height=HEIGHT):
    fields = {256: width, 257: height, 258: 16, 259: compression, 262: 1, 273: 8, 279: len(strip)}
    strip += b"\0" * (len(strip) % 2)
    table = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in fields.items())
    with open(f"ramp-{name}.tif", "wb") as out:
        out.write(b"II*\0" + struct.pack("<I", 8 + len(strip)) + strip)
        out.write(struct.pack("<H", len(fields)) + table + b"\0" * 4)


def old_lzw(data):
    """Packs from the lowest bit, and widens only when a code needs it."""
    table = {bytes([i]): i for i in range(256)}
    bits, count, word = 256, 9, b""
    for byte in data:
        if word + bytes([byte]) not in table:
            bits |= table[word] << count
            count += (len(table) + 1).bit_length()
            table[word + bytes([byte])] = len(table) + 2
            word = b""
        word += bytes([byte])
    bits |= table[word] << count
    count += (len(table) + 1).bit_length()
    bits |= 257 << count
    return bits.to_bytes(count // 8 + 3, "little")


named("yxz.tif", ramp("YXZ", z=5), "YXZ", **GREY)
named("zyxc.tif", ramp("ZYXC", c=2, z=5), "ZYXC", **GREY)
named("z-as-rgb.tif", ramp("TYXZ", z=3, t=2), "TYXZ", photometric="rgb")
named("angles.tif", ramp("ZTCYX", c=2, z=5, t=2), "ZAEYX", **GREY)
named("sequence.tif", ramp("ZCYX", c=2, z=5), "ICYX", **GREY)
named("modulo.ome.tif", ramp("ZTCYX", c=2, z=5, t=2), "ZACYX", **GREY)

with tifffile.TiffWriter("ramp-series.tif") as series:
    series.write(np.zeros((2, HEIGHT, WIDTH), "uint16"), metadata={"axes": "TYX"}, **GREY)
    series.write(ramp("ZCYX", c=2, z=5), metadata={"axes": "ZCYX"}, **GREY)

volumes = ramp("TZCYX", c=2, z=4, t=3)
FAST = """SI.hChannels.channelSave = [1;3]
SI.hFastZ.enable = true
SI.hStackManager.enable = true
SI.hStackManager.actualNumSlices = 3
SI.hStackManager.actualStackZStepSize = 2.5
SI.hStackManager.framesPerSlice = 1
SI.hStackManager.numFramesPerVolume = 3
SI.hStackManager.numFramesPerVolumeWithFlyback = 4"""
scanimage("flyback", volumes, FAST)
scanimage("mid-volume", np.concatenate([volumes[2, 1:], volumes[0], volumes[1], volumes[2, :1]]), FAST, 6)
scanimage("stack-off", ramp("TCYX", c=2, t=3), FAST.replace("Manager.enable = true", "Manager.enable = false"))
scanimage(
    "scanimage3",
    ramp("ZTCYX", c=2, z=3, t=2),
    "state.acq.numberOfChannelsSave=2\rstate.acq.numberOfZSlices=3\rstate.acq.numberOfFrames=8\r"
    "state.acq.numAvgFramesSave=4\rstate.acq.zStepSize=-2",
)

packed = subprocess.run(["zstd", "-c"], input=ramp("YX").tobytes(), capture_output=True, check=True)
one_strip("zstd", 50000, packed.stdout)
rows, columns = np.indices((30, 40))
one_strip("old-lzw", 5, old_lzw((columns + 3 * rows).astype("<u2").tobytes()), 40, 30)
