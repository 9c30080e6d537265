package limpid.internal.grid;

/** Reflection at the ends of an axis, with the edge voxel repeated: {@code c b a | a b c}. */
public final class Mirror {
  private Mirror() {}

  /** Returns the position inside the axis that any position reflects. */
  public static int index(int position, int length) {
    if (position >= 0 && position < length) {
      return position;
    }
    int folded = Math.floorMod(position, 2 * length);
    return folded < length ? folded : 2 * length - 1 - folded;
  }
}
