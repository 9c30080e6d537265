package limpid.internal.io;

import ij.ImagePlus;
import ij.measure.Calibration;
import ij.util.Tools;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import limpid.internal.file.UnreadableException;
import limpid.internal.image.Scale;

/**
 * The settings that ScanImage 3 and later write as "key = value". Its pages run by channel, then by
 * the frames of a slice, then by slice, then by volume.
 */
final class ScanImageHeader {
  private static final Pattern LINE =
      Pattern.compile(
          "(?m)^(state\\.acq\\.|(?:scanimage\\.)?SI\\d?\\.)?([\\w.]+) ?= ?([^\\r\\n]*)$");

  private final Map<String, String> values = new HashMap<>();
  private boolean present;

  ScanImageHeader(String text) {
    for (Matcher line = LINE.matcher(text); line.find(); ) {
      present |= line.group(1) != null;
      values.put(line.group(2), line.group(3).trim());
    }
  }

  boolean isPresent() {
    return present;
  }

  PlaneOrder order(int pages, Origin origin) throws UnreadableException {
    int channels = channels();
    int frames = pages / channels;
    if (frames == 0) {
      throw UnreadableException.damaged("it has fewer planes than its " + channels + " channels");
    }
    int repeats = framesPerSlice();
    int slices = slices();
    Limits.requirePlanes((double) slices * repeats + flyback());
    int period = slices * repeats + flyback();
    // A long recording is cut into files anywhere.
    int first = (count(1, "frameNumberAcquisition", "frameNumbers") - 1) / averaged();
    int skipped = Math.floorMod(-first, period);
    int volumes = (frames - skipped + flyback()) / period;
    if (volumes < 1) {
      skipped = Math.floorMod(-first, repeats);
      slices =
          Math.min((frames - skipped) / repeats, slices - (first + skipped) % period / repeats);
      if (slices < 1) {
        throw UnreadableException.because(
            "holds no whole slice of its ScanImage stack. Join the recording's files.");
      }
      origin.warnings.add(
          "The file holds only " + slices + " of its stack's " + slices() + " slices.");
      volumes = 1;
    }
    long left = pages - (long) channels * volumes * ((long) slices * repeats + flyback());
    if (left > 0) {
      origin.warnings.add(left + " planes of the file make no whole volume, and were left out.");
    }
    describe(channels, repeats, origin);
    return new PlaneOrder.Builder()
        .then('C', channels)
        .then('T', repeats)
        .then('Z', slices, slices + flyback() / repeats)
        .then('T', volumes)
        .build()
        .after(skipped * channels);
  }

  private void describe(int channels, int repeats, Origin origin) throws UnreadableException {
    if (flyback() % repeats != 0) {
      throw UnreadableException.because(
          "has flyback frames and several frames a slice. Save it as a hyperstack.");
    }
    origin.notes.add(
        "ScanImage's header gives "
            + channels
            + " channel(s) and "
            + slices()
            + " slice(s)"
            + (flyback() > 0
                ? ", after which " + flyback() + " flyback frame(s) were left out."
                : "."));
    if (isOn("hRoiManager.mroiEnable")) {
      origin.warnings.add(
          "ScanImage may have put several regions below each other, which are blurred into each other at their seams.");
    }
  }

  /** Sets the z step and the frame interval. */
  void calibrate(ImagePlus image, Origin origin) {
    Calibration calibration = image.getCalibration();
    double step =
        Math.abs(
            number(
                "hStackManager.actualStackZStepSize",
                "hStackManager.stackZStepSize",
                "stackZStepSize",
                "zStepSize"));
    boolean even = !values.getOrDefault("hStackManager.stackDefinition", "").contains("arbitrary");
    if (image.getNSlices() > 1 && step > 0 && Double.isFinite(step) && even) {
      boolean inMicrometres = Scale.micrometresPer(calibration.getUnit()) == 1;
      calibration.pixelDepth = step;
      calibration.setZUnit(inMicrometres ? null : PhysicalUnits.MICROMETRE);
      origin.lacksStep = false;
    }
    double rate =
        slices() == 1
            ? number("hRoiManager.scanFrameRate", "scanFrameRate", "frameRate") / averaged()
            : isFast() && framesPerSlice() == 1 ? number("hRoiManager.scanVolumeRate") : Double.NaN;
    if (rate > 0 && Double.isFinite(rate)) {
      calibration.frameInterval = 1 / rate;
    }
  }

  private int channels() {
    String saved =
        values.getOrDefault("hChannels.channelSave", values.getOrDefault("channelsSave", ""));
    int listed = new StringTokenizer(saved, "[];, ").countTokens();
    return listed > 0 ? listed : count(1, "numberOfChannelsSave");
  }

  /** The number stays in the header when the stack is switched off. */
  private int slices() {
    boolean off = values.containsKey("hStackManager.enable") && !isOn("hStackManager.enable");
    return off
        ? 1
        : count(
            1,
            "hStackManager.actualNumSlices",
            "hStackManager.numSlices",
            "stackNumSlices",
            "numberOfZSlices");
  }

  private int framesPerSlice() {
    // Until the stack got its own switch, a fast one ignored this setting.
    if (slices() == 1 || (isFast() && !values.containsKey("hStackManager.enable"))) {
      return 1;
    }
    int acquired = count(1, "hStackManager.framesPerSlice", "acqNumFrames", "numberOfFrames");
    return isOn("averaging") && !values.containsKey("numAvgFramesSave")
        ? 1
        : Math.max(1, acquired / averaged());
  }

  private int averaged() {
    return count(1, "hScan2D.logAverageFactor", "acqNumAveragedFrames", "numAvgFramesSave");
  }

  /** Returns the frames that are scanned while the focus returns. */
  private int flyback() {
    if (slices() == 1 || !isFast()) {
      return 0;
    }
    double extra =
        number("hStackManager.numFramesPerVolumeWithFlyback")
            - number("hStackManager.numFramesPerVolume");
    if (extra >= 0) {
      return (int) Math.min(extra, Short.MAX_VALUE);
    }
    boolean discards = isOn("hFastZ.discardFlybackFrames") || isOn("fastZDiscardFlybackFrames");
    return count(0, "hFastZ.numDiscardFlybackFrames", "fastZNumDiscardFrames") * (discards ? 1 : 0);
  }

  private boolean isFast() {
    return isOn("hFastZ.enable") || isOn("fastZEnable");
  }

  private boolean isOn(String key) {
    return values.getOrDefault(key, "").matches("true|1");
  }

  private int count(int fallback, String... keys) {
    double count = number(keys);
    return count >= 1 && count <= Integer.MAX_VALUE ? (int) count : fallback;
  }

  /** Returns the first of some keys that is a number, or NaN. */
  private double number(String... keys) {
    return Arrays.stream(keys)
        .mapToDouble(key -> Tools.parseDouble(values.getOrDefault(key, "")))
        .filter(value -> !Double.isNaN(value))
        .findFirst()
        .orElse(Double.NaN);
  }
}
