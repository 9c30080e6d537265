package limpid.internal.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkersTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void everyItemRunsOnceAndNoTwoThreadsShareAWorker(int threads) {
    Workers workers = new Workers(threads);
    AtomicIntegerArray busy = new AtomicIntegerArray(threads);
    for (int count = 0; count < 300; count++) {
      double sum =
          workers.sum(
              count,
              (item, worker) -> {
                assertEquals(1, busy.incrementAndGet(worker));
                busy.decrementAndGet(worker);
                return item + 1;
              });
      assertEquals(count * (count + 1) / 2, sum);
    }
  }

  @Test
  void aFailureOnAnyThreadReachesTheCaller() {
    Workers workers = new Workers(3);
    assertThrows(
        ArithmeticException.class, () -> workers.sum(100, (item, worker) -> 1 / (item - 77)));
    assertEquals(100, workers.sum(100, (item, worker) -> 1));
  }
}
