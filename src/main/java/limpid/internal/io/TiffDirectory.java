package limpid.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import limpid.internal.file.UnreadableException;

/** The fields of one TIFF page (TIFF 6.0, section 2). Values are read on demand. */
final class TiffDirectory {
  /** The bytes in one value, by field type; 0 for a type that does not exist. */
  private static final int[] VALUE_BYTES = {
    0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8
  };

  private static final int RATIONAL = 5;

  final TiffFile file;
  final ByteOrder order;

  /** The offset of the next directory, or 0. */
  final long next;

  private final int wordBytes;
  private final int entryBytes;
  private final int entryCount;
  private final ByteBuffer entries;

  TiffDirectory(TiffFile file, ByteOrder order, boolean big, long offset) throws IOException {
    this.file = file;
    this.order = order;
    wordBytes = big ? 8 : 4;
    entryBytes = 4 + 2 * wordBytes;
    int countBytes = big ? 8 : 2;
    long count = unsigned(file.read(offset, countBytes).order(order), 0, countBytes);
    if (count < 1 || count > 0xffff) {
      throw UnreadableException.damaged("a plane has no valid header");
    }
    entryCount = (int) count;
    entries = file.read(offset + countBytes, count * entryBytes + wordBytes).order(order);
    next = unsigned(entries, entryCount * entryBytes, wordBytes);
    for (int at = 0; at < entryCount * entryBytes; at += entryBytes) {
      if (bytesAt(at) > wordBytes) {
        file.require(unsigned(entries, at + 4 + wordBytes, wordBytes), bytesAt(at));
      }
    }
  }

  boolean has(int tag) {
    return find(tag) >= 0;
  }

  /** Returns how many values a field has; 0 if it is absent. */
  long count(int tag) {
    return has(tag) ? unsigned(entries, find(tag) + 4, wordBytes) : 0;
  }

  /** Returns a field's first value, which must fit an int, or the fallback if it is absent. */
  int number(int tag, int fallback) throws IOException {
    long[] values = numbers(tag);
    if (values.length == 0) {
      return fallback;
    }
    return values[0] < 0 ? Integer.MAX_VALUE : (int) Math.min(values[0], Integer.MAX_VALUE);
  }

  /** Returns a field's unsigned integers; none if it is absent. */
  long[] numbers(int tag) throws IOException {
    if (!has(tag)) {
      return new long[0];
    }
    int size = valueBytesAt(find(tag));
    if (size == 0) {
      throw UnreadableException.damaged("its field " + tag + " has an unknown type");
    }
    ByteBuffer bytes = bytes(tag);
    long[] values = new long[bytes.capacity() / size];
    Arrays.setAll(values, i -> unsigned(bytes, i * size, size));
    return values;
  }

  /** Returns a rational field's value, or NaN. */
  double ratio(int tag) throws IOException {
    if (count(tag) != 1 || entries.getShort(find(tag) + 2) != RATIONAL) {
      return Double.NaN;
    }
    ByteBuffer bytes = bytes(tag);
    return (double) unsigned(bytes, 0, 4) / unsigned(bytes, 4, 4);
  }

  /** Returns a field as text, in UTF-8 or else Latin-1; empty if it is absent. */
  String text(int tag) throws IOException {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(bytes(tag)).toString().trim();
    } catch (CharacterCodingException e) {
      return StandardCharsets.ISO_8859_1.decode(bytes(tag)).toString().trim();
    }
  }

  /** Returns a field's bytes, in the file's byte order; none if it is absent. */
  ByteBuffer bytes(int tag) throws IOException {
    int at = find(tag);
    if (at < 0) {
      return ByteBuffer.allocate(0);
    }
    long count = bytesAt(at);
    int value = at + 4 + wordBytes;
    if (count > wordBytes) {
      return file.read(unsigned(entries, value, wordBytes), count).order(order);
    }
    ByteBuffer inline = ByteBuffer.allocate((int) count).order(order);
    for (int i = 0; i < count; i++) {
      inline.put(i, entries.get(value + i));
    }
    return inline;
  }

  private int find(int tag) {
    for (int at = 0; at < entryCount * entryBytes; at += entryBytes) {
      if (unsigned(entries, at, 2) == tag) {
        return at;
      }
    }
    return -1;
  }

  private int valueBytesAt(int at) {
    int type = (int) unsigned(entries, at + 2, 2);
    return type < VALUE_BYTES.length ? VALUE_BYTES[type] : 0;
  }

  private long bytesAt(int at) throws UnreadableException {
    long count = unsigned(entries, at + 4, wordBytes);
    if (valueBytesAt(at) > 0) {
      file.require(0, count);
    }
    return count * valueBytesAt(at);
  }

  private static long unsigned(ByteBuffer bytes, int at, int size) {
    switch (size) {
      case 1:
        return bytes.get(at) & 0xffL;
      case 2:
        return bytes.getShort(at) & 0xffffL;
      case 4:
        return bytes.getInt(at) & 0xffffffffL;
      default:
        return bytes.getLong(at);
    }
  }
}
