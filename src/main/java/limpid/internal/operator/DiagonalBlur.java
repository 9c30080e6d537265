package limpid.internal.operator;

import java.util.Arrays;
import limpid.internal.grid.Volume;
import limpid.internal.transform.Transform;

/** A blur that a transform makes diagonal: periodic, mirrored and symmetric, or none. */
public final class DiagonalBlur implements Blur {
  private final Transform transform;
  private final Transfer transfer;
  private final float normalisation;

  DiagonalBlur(Transform transform, Transfer transfer) {
    this.transform = transform;
    this.transfer = transfer;
    normalisation = (float) (1 / transform.roundTripGain());
  }

  /** Returns the transfer function; null for the identity. */
  public Transfer transfer() {
    return transfer;
  }

  @Override
  public void apply(Volume x) {
    convolve(x, false);
  }

  @Override
  public void adjoint(Volume x) {
    convolve(x, true);
  }

  private void convolve(Volume x, boolean conjugate) {
    if (transfer == null) {
      return;
    }
    transform.filter(
        1,
        1,
        (row, re, im, worker) -> {
          if (conjugate) {
            transfer.multiplyConjugate(row, re[0], im[0], normalisation);
          } else {
            transfer.multiply(row, re[0], im[0], normalisation);
          }
          return 0;
        },
        x);
  }

  @Override
  public boolean isIdentity() {
    return transfer == null;
  }

  @Override
  public double normSquared() {
    return 1;
  }

  @Override
  public Transform transform() {
    return transform;
  }

  @Override
  public void power(int row, float[] out) {
    if (transfer == null) {
      Arrays.fill(out, 1);
    } else {
      transfer.power(row, out);
    }
  }
}
