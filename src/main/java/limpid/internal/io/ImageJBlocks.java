package limpid.internal.io;

import ij.process.LUT;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import limpid.internal.file.UnreadableException;

/**
 * ImageJ's private TIFF fields. One holds blocks of bytes, the other their lengths. The first block
 * is an index: "IJIJ", then the kind and the number of each run of blocks that follows.
 */
final class ImageJBlocks {
  private static final int MAGIC = 0x494a494a;
  private static final int INFO = 0x696e666f;
  private static final int LABELS = 0x6c61626c;
  private static final int RANGES = 0x72616e67;
  private static final int LUTS = 0x6c757473;
  private static final int PROPERTIES = 0x70726f70;
  private static final int LEVELS = 256;

  private ImageJBlocks() {}

  /** Reads the blocks of a page, if it has any. */
  static Annotations read(TiffDirectory directory) throws IOException {
    Annotations annotations = new Annotations();
    long[] lengths = directory.numbers(TiffTag.IMAGEJ_BYTE_COUNTS);
    ByteBuffer bytes = directory.bytes(TiffTag.IMAGEJ_BLOCKS);
    if (lengths.length == 0 || bytes.capacity() < 4 || bytes.getInt(0) != MAGIC) {
      return annotations;
    }
    List<ByteBuffer> blocks = new ArrayList<>();
    for (long length : lengths) {
      if (length < 0 || length > bytes.remaining()) {
        throw UnreadableException.damaged("its labels and colours are cut short");
      }
      byte[] block = new byte[(int) length];
      bytes.get(block);
      blocks.add(ByteBuffer.wrap(block).order(directory.order));
    }
    ByteBuffer index = blocks.get(0);
    int next = 1;
    for (int at = 4; at + 8 <= index.capacity(); at += 8) {
      for (int i = 0; i < index.getInt(at + 4) && next < blocks.size(); i++) {
        take(annotations, index.getInt(at), blocks.get(next++));
      }
    }
    return annotations;
  }

  private static void take(Annotations annotations, int kind, ByteBuffer block) {
    if (kind == INFO) {
      annotations.info = block.asCharBuffer().toString();
    } else if (kind == LABELS) {
      annotations.labels.add(block.asCharBuffer().toString());
    } else if (kind == PROPERTIES) {
      annotations.properties.add(block.asCharBuffer().toString());
    } else if (kind == RANGES) {
      annotations.ranges = new double[block.capacity() / 8];
      block.asDoubleBuffer().get(annotations.ranges);
    } else if (kind == LUTS && block.capacity() == 3 * LEVELS) {
      byte[][] colours = new byte[3][LEVELS];
      Arrays.stream(colours).forEach(block::get);
      annotations.luts.add(new LUT(colours[0], colours[1], colours[2]));
    }
  }

  /** Returns the blocks for a big-endian file, the index first; none if there is nothing to say. */
  static List<byte[]> write(Annotations annotations) {
    Map<Integer, List<byte[]>> runs = new LinkedHashMap<>();
    if (!annotations.info.isEmpty()) {
      runs.put(INFO, texts(Collections.singletonList(annotations.info)));
    }
    runs.put(LABELS, texts(annotations.labels));
    if (annotations.luts.size() > 1) {
      ByteBuffer ranges = ByteBuffer.allocate(8 * annotations.ranges.length);
      ranges.asDoubleBuffer().put(annotations.ranges);
      runs.put(RANGES, Collections.singletonList(ranges.array()));
      runs.put(LUTS, annotations.luts.stream().map(LUT::getBytes).collect(Collectors.toList()));
    }
    runs.put(PROPERTIES, texts(annotations.properties));
    runs.values().removeIf(List::isEmpty);
    List<byte[]> blocks = new ArrayList<>();
    if (!runs.isEmpty()) {
      ByteBuffer index = ByteBuffer.allocate(4 + 8 * runs.size()).order(ByteOrder.BIG_ENDIAN);
      index.putInt(MAGIC);
      runs.forEach((kind, run) -> index.putInt(kind).putInt(run.size()));
      blocks.add(index.array());
      runs.values().forEach(blocks::addAll);
    }
    return blocks;
  }

  private static List<byte[]> texts(List<String> texts) {
    return texts.stream()
        .map(text -> text.getBytes(StandardCharsets.UTF_16BE))
        .collect(Collectors.toList());
  }
}
