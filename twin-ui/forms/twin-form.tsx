import { dirname, relative } from "pathe";
import { type ReactElement, useMemo } from "react";
import { contactsIn } from "../../adapters/builder/forms/contacts.ts";
import { editingTwin, twinView } from "../../adapters/builder/forms/twin.ts";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { choose, useChoices } from "../state/choices.ts";
import { useProject } from "../state/project.ts";
import { ContactsTable } from "./contacts-table.tsx";
import { Fields } from "./fields.tsx";
import { Editing } from "./held.ts";
import { Notes } from "./notes.tsx";
import { UpgradeOffer } from "./upgrade-offer.tsx";
import "../styles/forms.css";

function UpgradeNotes(): ReactElement | null {
  const notes = useChoices((choices) => choices.upgradeNotes);
  if (notes.length === 0) return null;
  return (
    <div className="card">
      <div className="heading">
        <span>Look at these, now that the twin has version 2</span>
        <button type="button" aria-label="Close the notes" onClick={() => choose({ upgradeNotes: [] })}>
          ×
        </button>
      </div>
      <Notes notes={notes} />
    </div>
  );
}

/** All of the twin file that is neither a component nor a wire. */
export function TwinForm({ sketch }: { sketch: Sketch }): ReactElement {
  const project = useProject((state) => state.project);
  const root = useMemo(() => {
    const paths = project
      ? Object.keys(project.files).map((path) => relative(`/${dirname(project.entry)}`, `/${path}`))
      : [];
    return twinView(sketch, paths);
  }, [sketch, project]);
  return (
    <Editing value={editingTwin}>
      <fieldset className="form" aria-label="Settings of the twin" tabIndex={-1} disabled={!sketch.isEditable}>
        <Notes notes={root.notes} />
        {sketch.version > 1 ? <UpgradeNotes /> : <UpgradeOffer />}
        <Fields views={root.children} />
        {(sketch.version > 1 || contactsIn(sketch).length > 0) && (
          <>
            <h2>
              Contacts <small>pairs whose meeting is no collision</small>
            </h2>
            <ContactsTable sketch={sketch} />
          </>
        )}
      </fieldset>
    </Editing>
  );
}
