/** Frames that take longer than this, in milliseconds, are too slow. A screen that saves power still gives one in 33. */
const SLOW = 45;
/** The first frames compile shaders and fill buffers. */
const WARM_UP = 3;
const [LEAST_FRAMES, MOST_FRAMES, LONGEST_WAIT] = [5, 40, 2000];

/** Tells from the times of frames whether the computer keeps up. It goes by the median, so a hiccup does not count. */
export class Pace {
  private seen = 0;
  private times: number[] = [];

  isTooSlowAfter(milliseconds: number): boolean {
    if (this.seen++ < WARM_UP) return false;
    const count = this.times.push(milliseconds);
    const total = this.times.reduce((sum, each) => sum + each);
    if (count < LEAST_FRAMES || (count < MOST_FRAMES && total < LONGEST_WAIT)) return false;
    const median = this.times.sort((a, b) => a - b)[count >> 1];
    this.times = [];
    return median > SLOW;
  }
}
