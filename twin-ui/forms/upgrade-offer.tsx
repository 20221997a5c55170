import { type ReactElement, useMemo } from "react";
import { useProject } from "../state/project.ts";
import { upgrade } from "../state/upgrading.ts";
import { twinDocument, versionOf } from "../state/yaml-edits.ts";

/** Shown for a twin of version 1, wherever something may need version 2. */
export function UpgradeOffer(): ReactElement | null {
  const project = useProject((state) => state.project);
  const isOld = useMemo(() => project && versionOf(twinDocument(project)) === 1, [project]);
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
