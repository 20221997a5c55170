import { Twin } from "../../plants/twin/twin.ts";
import { TwinHost } from "../../twin-ui/worker/twin-host.ts";
import { MS, onBench } from "./twins.ts";

/** The workbench's host of a twin like this one, on a made-up wall clock, which moves whenever it is looked at. */
export async function hostOf({ twin: { spec } }, options = {}) {
  const [twin, spare] = [await Twin.create(spec, "traced"), await Twin.create(spec, "traced")];
  const news = [];
  let real = 0;
  const bench = new TwinHost({
    twin,
    spare,
    realMilliseconds: () => ++real * 0.5,
    tell: (each) => news.push(each),
    ...options,
  });
  const finish = () => {
    while (bench.turn());
    real += 1000;
    bench.frame();
  };
  return {
    ...{ bench, twin, finish, get: onBench(twin).get },
    latest: (type) => news.findLast((each) => each.type === type),
    arrange: (setup) =>
      bench.obey({ type: "setup", setup: { watched: [], stopRungs: [], stopConditions: [], ...setup } }),
    act: (action) => bench.obey({ type: "act", action }),
    click(control) {
      for (const on of [true, false]) bench.obey({ type: "work", control, on });
    },
    /** Runs until it stops by itself, or has passed a time. */
    flatOut(untilMs) {
      bench.obey({ type: "pace", speed: Infinity });
      while (bench.turn() && bench.time < untilMs * MS);
    },
    run(ms, slice = 5) {
      for (let left = ms; left > 0; left -= slice) {
        real += 2 * slice;
        if (bench.runUntil(bench.time + slice * MS)) return;
      }
    },
    seek(ms) {
      bench.obey({ type: "seek", time: ms * MS });
      finish();
    },
  };
}
