package limpid.internal.time;

import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/**
 * Follows one frame's specimen through the frames on one side of it. Each is matched with the frame
 * itself, starting from the motion of the one before, so that errors do not add up.
 */
final class Tracker {
  /** The level of the guides for each Gauss-Newton step. */
  private static final int[] STEPS = {1, 0, 0};

  private final Guide own;
  private final Workers workers;
  private final Flow flow;
  private final double stiffness;
 private int lag;

  Tracker(Guide own, double stiffness, Workers workers) {
 this.stiffness = stiffness;
    this.own = own;
    this.workers = workers;
    flow = new Flow(own);
  }

  /** Returns the motion to the next frame, which holds until the next call. */
  Flow next(Guide other) {
    if (lag > 0) {
      // Local flow tends to go on as it went; a stage's jitter does not.
      flow.extendLocalMotion(1f / lag);
    }
    lag++;
    Volume moved = flow.undo(other, JumpSearch.LEVEL, workers);
    int[] jump = JumpSearch.find(own.level(JumpSearch.LEVEL), moved);
    for (int axis = 0; axis < flow.along.length; axis++) {
      flow.shift(axis, jump[axis] * Guide.bin(JumpSearch.LEVEL, axis));
    }
    for (int level : STEPS) {
      new FlowStep(flow, level, own.level(level), flow.undo(other, level, workers), workers)
          .take((float) (stiffness / lag));
    }
    return flow;
  }
}
