package limpid.packaging;

import java.util.Arrays;
import java.util.Random;
import limpid.Limpid;
import limpid.Options;
import limpid.Result;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;

/** Prints a checksum of an op's result, with whichever ImgLib2 is on the class path. */
public final class OpsUser {
  private OpsUser() {}

  public static void main(String[] args) {
    Random random = new Random(1);
    Img<UnsignedShortType> image = ArrayImgs.unsignedShorts(20, 18, 4);
    image.forEach(pixel -> pixel.set(20 + random.nextInt(60)));
    Img<FloatType> psf = ArrayImgs.floats(new float[] {0, 1, 0, 1, 4, 1, 0, 1, 0}, 3, 3);
    Options options = Options.defaults().gain(1).lambda(20).iterations(20);
    Result result = Limpid.poisson(Views.translate(image, 5, -5, 1), psf, options);
    int checksum = 0;
    for (FloatType pixel : Views.flatIterable(result.image())) {
      checksum = 31 * checksum + Float.floatToIntBits(pixel.get());
    }
    System.out.println(Arrays.toString(result.image().minAsLongArray()) + " " + checksum);
  }
}
