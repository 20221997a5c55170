import { type ReactElement, useEffect } from "react";
import { YAML_FILE } from "../../adapters/files/bundle.ts";
import { Split } from "../panels/split.tsx";
import { pick, select, useBuilding } from "../state/building.ts";
import { choose, useChoices } from "../state/choices.ts";
import { useProject } from "../state/project.ts";
import { watchSketch } from "../state/sketching.ts";
import { BuildView } from "./build-view.tsx";
import { useBuildKeys } from "./commands.ts";
import { cancelDrag } from "./dragging.ts";
import { Findings } from "./findings.tsx";
import { IoMap } from "./io/io-map.tsx";
import { Palette } from "./palette.tsx";
import { Selection } from "./selection.tsx";
import { Tree } from "./tree.tsx";
import "../styles/build.css";

/** The selection goes into Build. The twin that runs follows it from there, and reports on that component. */
function enter(): () => void {
  const { selected } = useChoices.getState();
  select(selected ? [selected] : []);
  const stopWatching = watchSketch();
  const stopFollowing = useBuilding.subscribe(({ selection }, before) => {
    if (selection !== before.selection) choose({ selected: selection[0] });
  });
  return () => {
    stopWatching();
    stopFollowing();
    cancelDrag();
    pick(undefined);
  };
}

export function Build(): ReactElement {
  const sketch = useBuilding((state) => state.sketch);
  const failure = useBuilding((state) => state.failure);
  const hasFile = useProject(({ project }) => YAML_FILE.test(project?.entry ?? ""));
  useEffect(enter, []);
  useBuildKeys();
  if (!hasFile)
    return (
      <p className="notice">
        There is no twin file to build in, because the program cannot run. Leave Build to see why.
      </p>
    );
  if (!sketch) return <p className="notice">{failure ?? "Loading the machine…"}</p>;
  return (
    <Split id="build" orientation="horizontal" sizes={[16, 58, 26]}>
      <Split id="build left" orientation="vertical" sizes={[62, 38]}>
        <Palette ownKinds={JSON.stringify(sketch.ownKinds)} />
        <Tree sketch={sketch} />
      </Split>
      <div className="pane">
        <BuildView sketch={sketch} />
        {failure && <p className="strip refusal">The picture is out of date. {failure}</p>}
        <Findings sketch={sketch} />
      </div>
      <Split id="build right" orientation="vertical" sizes={[55, 45]}>
        <Selection sketch={sketch} />
        <IoMap sketch={sketch} />
      </Split>
    </Split>
  );
}
