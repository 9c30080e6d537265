package limpid.internal.simulation;

import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** Test objects of any size, in 2D and 3D, with values from 0 to 1. */
public enum Phantom {
  /** Fluorescent cells with nuclei, filaments and vesicles, on a faint background. */
  CELLS {
    @Override
    public Volume draw(Shape shape, long seed) {
      return Cells.draw(shape, seed);
    }
  },

  /** A flat box and a linear ramp, like the first test image of Clason, Jin and Kunisch (2009). */
  RAMP {
    @Override
    public Volume draw(Shape shape, long seed) {
      return drawCentred(shape, Phantom::ramp);
    }
  },

  /**
   * Concentric circles of 70, 135 and 200 in a frame of 10 on a background of 5, all over 200, like
   * the phantom that Bonettini and Ruggiero (2011) describe. In 3D they are spheres.
   */
  CIRCLES {
    @Override
    public Volume draw(Shape shape, long seed) {
      return drawCentred(shape, Phantom::circles);
    }
  },

  /** Patches of stripes and checks, whose repetition suits the nonlocal regulariser. */
  TEXTURE {
    @Override
    public Volume draw(Shape shape, long seed) {
      return Volume.of(shape, (x, y, z) -> texture(shape, x + z, y, 2 * x / shape.nx));
    }
  };

  /** A value for each position, with each axis running from -1 to 1. */
  private interface Pattern {
    double at(double x, double y, double z);
  }

  /** Draws the phantom. Only {@link #CELLS} depends on the seed. */
  public abstract Volume draw(Shape shape, long seed);

  private static Volume drawCentred(Shape shape, Pattern pattern) {
    return Volume.of(
        shape,
        (x, y, z) ->
            pattern.at(
                (2.0 * x + 1) / shape.nx - 1,
                (2.0 * y + 1) / shape.ny - 1,
                (2.0 * z + 1) / shape.nz - 1));
  }

  private static double ramp(double x, double y, double z) {
    if (Math.max(Math.abs(x), Math.max(Math.abs(y), Math.abs(z))) > 0.75) {
      return 0;
    }
    boolean inBox = Math.abs(x + 0.25) < 0.25 && Math.max(Math.abs(y), Math.abs(z)) < 0.35;
    return inBox ? 1 : 0.15 + 0.7 * (x + 0.75) / 1.5;
  }

  private static double circles(double x, double y, double z) {
    double radius = Math.sqrt(x * x + y * y + z * z);
    if (radius < 0.6) {
      return (radius < 0.2 ? 200 : radius < 0.4 ? 135 : 70) / 200.0;
    }
    double side = Math.max(Math.abs(x), Math.abs(y));
    return (side > 0.75 && side < 0.9 ? 10 : 5) / 200.0;
  }

  private static double texture(Shape shape, int x, int y, int column) {
    double turn = 2 * Math.PI;
    double wave;
    if (2 * y < shape.ny) {
      wave = StrictMath.sin(turn * (column == 0 ? x / 8.0 : (x + 2.0 * y) / 20));
    } else if (column == 0) {
      wave = (x / 6 + y / 6) % 2 == 0 ? 1 : -1;
    } else {
      wave = StrictMath.sin(turn * x / 12) * StrictMath.sin(turn * y / 12);
    }
    return 0.6 + 0.4 * wave;
  }
}
