import type { ReactElement } from "react";
import { MessageList, Messages } from "./panels/messages.tsx";
import { OperatorPanel } from "./panels/operator-panel.tsx";
import { Terminals } from "./panels/terminals.tsx";
import { Toolbar } from "./panels/toolbar.tsx";
import { WatchPanel } from "./panels/watch-panel.tsx";
import { Run } from "./state/run-context.ts";
import { MachineView } from "./view/machine-view.tsx";

function Content(): ReactElement {
  const layout = Run.useSelector(({ context }) => context.layout);
  const errors = Run.useSelector(({ context }) => context.errors);
  if (errors.length > 0) {
    return (
      <main className="notice" role="alert">
        <h2>This twin cannot run</h2>
        <MessageList diagnostics={errors} />
        <p>Mend the file, and then press Restart.</p>
      </main>
    );
  }
  if (!layout) return <main className="notice">Loading the twin…</main>;
  return (
    <main className="bench">
      <div className="stage">
        <MachineView layout={layout} />
        <Messages />
      </div>
      <aside>
        <OperatorPanel devices={layout.operatorDevices} />
        <Terminals inputs={layout.inputs} outputs={layout.outputs} />
        <WatchPanel />
      </aside>
    </main>
  );
}

export function Workbench(): ReactElement {
  return (
    <Run.Provider>
      <Toolbar />
      <Content />
    </Run.Provider>
  );
}
