package limpid.internal.transform;

import java.util.Arrays;
import java.util.Map;
import java.util.WeakHashMap;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.kernel.Butterflies;
import limpid.internal.kernel.FastestKernels;

/**
 * The real FFT of a volume of any size, in place, with every butterfly between whole rows.
 *
 * <p>The last axis goes first, and halves the data. The rest is done a block at a time, in cache:
 * the FFT along y (in 3D), a transposition, the FFT along x, the caller's task, and back. A block
 * is one or more layers of frequencies. A row of the spectrum is one frequency along x, in one
 * block.
 *
 * <p>A plane is cut along y into layers, and transformed like a stack, with twiddle factors between
 * the two FFTs that then run along y (Cooley and Tukey, 1965).
 */
public final class FourierTransform implements Transform {
  private static final int CHANNELS = 2;

  /** A transposed row is padded to whole vectors of up to this many lanes. */
  private static final int VECTOR = 16;

  /** Rows about this long repay the start of a vector loop, and a block still fits the cache. */
  private static final int LANES = 128;

  /** So many rows of a large plane fit the cache. */
  private static final int MOST_LAYERS = 40;

  private final Shape shape;
  private final Workers workers;
  private final int inner;
  private final int outer;
  private final RealRowFft alongOuter;
  private final RowFft alongInner;
  private final RowFft alongX;

  /** What joins the two transforms along y of a plane in layers; otherwise null. */
  private final UnitRoots twiddles;

  private final int blocks;
  private final int perBlock;
  private final float[] laplacianX;
  private final float[][] laplacianLanes;
  private final Block[] scratch;
  private final Map<Volume, RealRowFft.Line[]> lines = new WeakHashMap<>();

  /**
   * Plans the transform.
   *
   * @param axisWeights what differences along x, y and z are multiplied by
   */
  public FourierTransform(Shape shape, double[] axisWeights, Workers workers) {
    this.shape = shape;
    this.workers = workers;
    inner = shape.nz > 1 ? shape.ny : layerRows(shape.ny);
    twiddles = shape.nz == 1 && inner > 1 ? new UnitRoots(shape.ny) : null;
    outer = shape.rows() / inner;
    alongOuter = new RealRowFft(outer);
    alongInner = RowFft.of(inner);
    alongX = RowFft.of(shape.nx);
    int frequencies = alongOuter.frequencies();
    int wanted = Math.min(frequencies, pieces(frequencies * inner));
    perBlock = (frequencies + wanted - 1) / wanted;
    blocks = (frequencies + perBlock - 1) / perBlock;
    laplacianX = new float[shape.nx];
    for (int p = 0; p < shape.nx; p++) {
      laplacianX[p] = eigenvalue(alongX.frequency(p), shape.nx, axisWeights[0]);
    }
    laplacianLanes = new float[blocks][rowLength()];
    for (int lane = 0; lane < blocks * perBlock * inner; lane++) {
      int fast = alongInner.frequency(lane % inner);
      laplacianLanes[lane / inner / perBlock][lane % (inner * perBlock)] =
          shape.nz > 1
              ? eigenvalue(fast, inner, axisWeights[1])
                  + eigenvalue(lane / inner, outer, axisWeights[2])
              : eigenvalue(lane / inner + outer * fast, shape.ny, axisWeights[1]);
    }
    scratch = new Block[workers.threads()];
  }

  /** Returns the rows of each of a plane's layers; 1 where no even number of layers suits. */
  private static int layerRows(int rows) {
    for (int layers = MOST_LAYERS; layers >= MOST_LAYERS / 4; layers -= 2) {
      if (rows % layers == 0 && FastSize.isSmooth(rows)) {
        return rows / layers;
      }
    }
    return 1;
  }

  /** An even number of pieces suits two threads; it never depends on how many there are. */
  private static int pieces(int lanes) {
    return lanes < LANES ? 1 : 2 * Math.max(1, (lanes + LANES) / (2 * LANES));
  }

  private static float eigenvalue(int frequency, int length, double weight) {
    double root = 2 * weight * StrictMath.sin(Math.PI * frequency / length);
    return (float) (root * root);
  }

  @Override
  public int rows() {
    return blocks * shape.nx;
  }

  @Override
  public int rowLength() {
    return (perBlock * inner + VECTOR - 1) / VECTOR * VECTOR;
  }

  @Override
  public double roundTripGain() {
    return forwardGain() * shape.voxels();
  }

  /** Returns the factor by which a spectrum exceeds the DFT. */
  public double forwardGain() {
    return alongOuter.forwardGain();
  }

  @Override
  public double energyGain() {
    return forwardGain() * roundTripGain() * alongOuter.frequencies() / outer;
  }

  @Override
  public void laplacian(int row, float[] out) {
    Rows.shift(out, laplacianLanes[row / shape.nx], laplacianX[row % shape.nx]);
  }

  /** Most stand for their conjugates too. The last block may be padded. */
  @Override
  public void multiplicity(int row, float[] out) {
    Arrays.fill(out, 0);
    for (int k = 0; k < perBlock; k++) {
      int frequency = row / shape.nx * perBlock + k;
      int count = 2 * frequency > outer ? 0 : 2 * frequency % outer == 0 ? 1 : 2;
      Arrays.fill(out, k * inner, (k + 1) * inner, count);
    }
  }

  @Override
  public double filter(int inputs, int outputs, RowTask task, Volume... volumes) {
    FastestKernels.count(shape.voxels());
    RealRowFft.Line[][] channels = new RealRowFft.Line[volumes.length][];
    Arrays.setAll(channels, c -> lines.computeIfAbsent(volumes[c], this::linesOf));
    passAlongOuter(channels, inputs, true);
    double sum =
        workers.sum(
            blocks,
            (block, worker) -> {
              if (scratch[worker] == null) {
                scratch[worker] = new Block(worker);
              }
              return scratch[worker].filter(block, channels, inputs, outputs, task);
            });
    passAlongOuter(channels, outputs, false);
    return sum;
  }

  private RealRowFft.Line[] linesOf(Volume volume) {
    RealRowFft.Line[] result = new RealRowFft.Line[inner];
    for (int y = 0; y < inner; y++) {
      float[][] rows = new float[outer][];
      for (int k = 0; k < outer; k++) {
        rows[k] = volume.rows[k * inner + y];
      }
      result[y] = alongOuter.line(rows, new float[alongOuter.spareRows()][shape.nx]);
    }
    return result;
  }

  private void passAlongOuter(RealRowFft.Line[][] channels, int count, boolean forward) {
    workers.forEach(
        count * inner,
        (item, worker) -> {
          RealRowFft.Line line = channels[item / inner][item % inner];
          if (forward) {
            line.forward();
          } else {
            line.inverse();
          }
        });
  }

  /** One thread's transposed block. */
  private final class Block {
    private final int worker;
    private final float[][][] re = new float[CHANNELS][][];
    private final float[][][] im = new float[CHANNELS][][];
    private final float[][] sourceRe = new float[rowLength()][];
    private final float[][] sourceIm = new float[rowLength()][];
    private final float[][] rowRe = new float[CHANNELS][];
    private final float[][] rowIm = new float[CHANNELS][];

    Block(int worker) {
      this.worker = worker;
    }

    double filter(int block, RealRowFft.Line[][] channels, int inputs, int outputs, RowTask task) {
      for (int c = 0; c < channels.length; c++) {
        if (re[c] == null) {
          re[c] = new float[shape.nx][rowLength()];
          im[c] = new float[shape.nx][rowLength()];
        }
        if (c < inputs) {
          forward(block, gather(block, channels[c]), re[c], im[c]);
        }
      }
      double sum = 0;
      for (int x = 0; x < shape.nx; x++) {
        for (int c = 0; c < channels.length; c++) {
          rowRe[c] = re[c][x];
          rowIm[c] = im[c][x];
        }
        sum += task.run(block * shape.nx + x, rowRe, rowIm, worker);
      }
      for (int c = outputs - 1; c >= 0; c--) {
        inverse(block, gather(block, channels[c]), re[c], im[c]);
      }
      return sum;
    }

    /** Points the source rows at a block of one channel, and returns how many it has. */
    private int gather(int block, RealRowFft.Line[] channel) {
      int lanes = Math.min(perBlock, alongOuter.frequencies() - block * perBlock) * inner;
      for (int lane = 0; lane < lanes; lane++) {
        int frequency = block * perBlock + lane / inner;
        sourceRe[lane] = channel[lane % inner].real(frequency);
        sourceIm[lane] = channel[lane % inner].imaginary(frequency);
      }
      return lanes;
    }

    private void forward(int block, int lanes, float[][] toRe, float[][] toIm) {
      for (int first = 0; first < lanes; first += inner) {
        twiddle(block * perBlock + first / inner, first, 1);
        alongInner.forward(sourceRe, sourceIm, first);
      }
      Transposer.transpose(sourceRe, toRe, lanes, shape.nx);
      Transposer.transpose(sourceIm, toIm, lanes, shape.nx);
      for (int x = 0; lanes < rowLength() && x < shape.nx; x++) {
        Arrays.fill(toRe[x], lanes, rowLength(), 0);
        Arrays.fill(toIm[x], lanes, rowLength(), 0);
      }
      alongX.forward(toRe, toIm, 0);
    }

    private void inverse(int block, int lanes, float[][] fromRe, float[][] fromIm) {
      alongX.inverse(fromRe, fromIm, 0);
      Transposer.transpose(fromRe, sourceRe, shape.nx, lanes);
      Transposer.transpose(fromIm, sourceIm, shape.nx, lanes);
      for (int first = 0; first < lanes; first += inner) {
        alongInner.inverse(sourceRe, sourceIm, first);
        twiddle(block * perBlock + first / inner, first, -1);
      }
    }

    private void twiddle(int frequency, int first, int sign) {
      for (int y = 1; twiddles != null && frequency > 0 && y < inner; y++) {
        int k = frequency * y;
        Butterflies.rotate(
            sourceRe[first + y],
            sourceIm[first + y],
            twiddles.re[k],
            sign * twiddles.im[k],
            0,
            shape.nx);
      }
    }
  }
}
