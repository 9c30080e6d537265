package limpid.internal.grid;

/** Vector operations on whole volumes of one shape, on several threads. */
public final class Algebra {
  private final Workers workers;
  private final Scratch scratch;
  private final int rows;

  /** Serves volumes of that shape. */
  public Algebra(Shape shape, Workers workers) {
    this.workers = workers;
    scratch = new Scratch(workers, 1, shape.nx);
    rows = shape.rows();
  }

  /** out = a. */
  public void copy(Volume out, Volume a) {
    workers.forEach(rows, (r, w) -> Rows.copy(out.rows[r], a.rows[r]));
  }

  /** out = c a + d b. */
  public void combine(Volume out, double c, Volume a, double d, Volume b) {
    workers.forEach(
        rows, (r, w) -> Rows.combine(out.rows[r], (float) c, a.rows[r], (float) d, b.rows[r]));
  }

  /** out = a b. */
  public void multiply(Volume out, Volume a, Volume b) {
    workers.forEach(rows, (r, w) -> Rows.multiply(out.rows[r], a.rows[r], b.rows[r]));
  }

  /** Returns the sum of a b. */
  public double dot(Volume a, Volume b) {
    return workers.sum(rows, (r, w) -> Rows.dot(a.rows[r], b.rows[r], scratch.of(w)[0]));
  }

  /** Returns the sum of (a - b)^2. */
  public double squaredDistance(Volume a, Volume b) {
    return workers.sum(
        rows,
        (r, w) -> {
          float[] difference = scratch.of(w)[0];
          Rows.subtract(difference, a.rows[r], b.rows[r]);
          return Rows.dot(difference, difference, difference);
        });
  }
}
