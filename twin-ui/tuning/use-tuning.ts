import { proxy, type Remote } from "comlink";
import { useEffect, useRef, useState } from "react";
import type { Diagnostic } from "../../engine/simulation/diagnostic.ts";
import { openFileWorker } from "../state/file-worker.ts";
import { bundleOf, type Project } from "../state/project.ts";
import type { FileWorker } from "../worker/file.worker.ts";
import type { Slider, TrialView } from "../worker/tuning-session.ts";

interface TuningState {
  sliders?: Slider[];
  values: number[];
  view?: TrialView;
  refusal?: Diagnostic[];
  /** How far a search has come, and then what it found. */
  progress?: string;
  summary?: string[];
}

interface Link {
  fileWorker: Remote<FileWorker>;
  wanted?: number[];
  busy: boolean;
}

export interface TuningControls extends TuningState {
  slide(values: number[]): void;
  search(): void;
  /** Breaks off a search, and goes back to the twin's own settings. */
  reset(): void;
}

/** A tune file in a worker of its own. While a trial runs, only the latest place of the sliders waits for it. */
export function useTuning(project: Project, path: string): TuningControls {
  const [state, setState] = useState<TuningState>({ values: [] });
  const [resets, setResets] = useState(0);
  const link = useRef<Link>(undefined);
  const change = (changes: Partial<TuningState>): void => setState((before) => ({ ...before, ...changes }));

  const slide = async (values: number[], summary?: string[]): Promise<void> => {
    const own = link.current;
    if (!own) return;
    change({ values, summary, progress: undefined });
    own.wanted = values;
    if (own.busy) return;
    own.busy = true;
    for (let next: number[] | undefined = values; next; next = own.wanted) {
      own.wanted = undefined;
      change({ refusal: undefined, ...(await own.fileWorker.tryTuning(next)) });
    }
    own.busy = false;
  };
  const search = async (): Promise<void> => {
    change({ progress: "Searching…", summary: undefined });
    const report = (done: number, most: number): void =>
      setState((before) => (before.progress ? { ...before, progress: `Trial ${done} of at most ${most}` } : before));
    const found = await link.current?.fileWorker.searchTuning(proxy(report));
    if (found && "values" in found) await slide(found.values, found.summary);
    else change({ ...found, progress: undefined });
  };

  useEffect(() => {
    const { fileWorker, end } = openFileWorker();
    link.current = { fileWorker, busy: false };
    setState({ values: [] });
    void fileWorker.openTuning(bundleOf(project), path).then((opened) => {
      change(opened);
      if ("sliders" in opened) void slide(opened.sliders.map(({ start }) => start));
    });
    return end;
  }, [project, path, resets]);

  return {
    ...state,
    slide: (values) => void slide(values),
    search: () => void search(),
    reset: () => setResets(resets + 1),
  };
}
