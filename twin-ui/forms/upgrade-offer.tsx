import { type ReactElement, useMemo } from "react";
import { parseYaml } from "../../adapters/yaml/parse.ts";
import { textOf, useProject } from "../state/project.ts";
import { upgrade } from "../state/upgrading.ts";

/** Shown for a twin of version 1, wherever something may need version 2. */
export function UpgradeOffer(): ReactElement | null {
  const project = useProject((state) => state.project);
  const isOld = useMemo(
    () => project && Number(parseYaml(textOf(project, project.entry)).get("version")) === 1,
    [project],
  );
  if (!isOld) return null;
  return (
    <div className="card row">
      <p className="hint grow">
        This twin has version 1. Contacts, carried loads, mass and some types of component need version 2.
      </p>
      <button type="button" onClick={upgrade}>
        Upgrade
      </button>
    </div>
  );
}
