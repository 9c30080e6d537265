package limpid.internal.io;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * The big-endian directory of one page to be written, followed by the values that do not fit in it.
 */
final class TiffFields {
  static final int BYTE = 1;
  static final int ASCII = 2;
  static final int SHORT = 3;
  static final int LONG = 4;
  static final int RATIONAL = 5;
  private static final int LONG8 = 16;

  /** The bytes of an offset or a count: 4, or 8 in BigTIFF. */
  private final int word;

  private final Map<Integer, byte[]> heads = new TreeMap<>();
  private final Map<Integer, byte[]> values = new TreeMap<>();

  TiffFields(boolean big) {
    word = big ? 8 : 4;
  }

  void putShort(int tag, int value) {
    put(tag, SHORT, 1, ByteBuffer.allocate(2).putShort((short) value).array());
  }

  void putLong(int tag, int value) {
    put(tag, LONG, 1, ByteBuffer.allocate(4).putInt(value).array());
  }

  /** Puts an offset or a number of bytes. */
  void putWord(int tag, long value) {
    put(tag, word == 8 ? LONG8 : LONG, 1, word(value));
  }

  void put(int tag, int type, int count, byte[] value) {
    ByteBuffer head = ByteBuffer.allocate(4 + word);
    heads.put(tag, head.putShort((short) tag).putShort((short) type).put(word(count)).array());
    values.put(tag, Arrays.copyOf(value, Math.max(word, value.length + value.length % 2)));
  }

  byte[] bytes(long offset, long next) {
    byte[] count =
        word == 8
            ? word(heads.size())
            : ByteBuffer.allocate(2).putShort((short) heads.size()).array();
    int tableBytes = count.length + (4 + 2 * word) * heads.size() + word;
    int extraBytes = values.values().stream().mapToInt(v -> v.length > word ? v.length : 0).sum();
    ByteBuffer bytes = ByteBuffer.allocate(tableBytes + extraBytes).put(count);
    int extra = tableBytes;
    for (Map.Entry<Integer, byte[]> head : heads.entrySet()) {
      byte[] value = values.get(head.getKey());
      bytes.put(head.getValue());
      if (value.length > word) {
        bytes.put(word(offset + extra));
        System.arraycopy(value, 0, bytes.array(), extra, value.length);
        extra += value.length;
      } else {
        bytes.put(value);
      }
    }
    return bytes.put(word(next)).array();
  }

  private byte[] word(long value) {
    return Arrays.copyOfRange(ByteBuffer.allocate(8).putLong(value).array(), 8 - word, 8);
  }
}
