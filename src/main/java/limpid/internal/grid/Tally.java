package limpid.internal.grid;

/** A sum with one share for each row, for a pass that takes several sums at once. */
public final class Tally {
  private final double[] shares;

  /** Starts with all shares 0. */
  public Tally(int rows) {
    shares = new double[rows];
  }

  /** Replaces a row's share. */
  public void set(int row, double share) {
    shares[row] = share;
  }

  /** Adds the shares in the rows' order, so that the threads do not matter. */
  public double total() {
    double total = 0;
    for (double share : shares) {
      total += share;
    }
    return total;
  }
}
