package limpid.internal.transform;

/** The lengths that the fast FFT takes. */
public final class FastSize {
  private FastSize() {}

  /** Returns the least fast length that is at least n. It is even, for the real FFT, or 1. */
  public static int atLeast(int n) {
    int size = n;
    while (size > 1 && (size % 2 != 0 || !isSmooth(size))) {
      size++;
    }
    return size;
  }

  static boolean isSmooth(int n) {
    int rest = n;
    for (int prime : new int[] {2, 3, 5}) {
      while (rest % prime == 0) {
        rest /= prime;
      }
    }
    return rest == 1;
  }
}
