import type { ReactElement, ReactNode } from "react";
import { Group, Panel, Separator, useDefaultLayout } from "react-resizable-panels";

/** Panels side by side, or one above the other, whose sizes are remembered. */
export function Split({
  id,
  orientation,
  sizes,
  children,
}: {
  id: string;
  orientation: "horizontal" | "vertical";
  sizes: number[];
  children: ReactNode[];
}): ReactElement {
  const { defaultLayout, onLayoutChanged } = useDefaultLayout({ id: `fxtwin ${id}` });
  return (
    <Group {...{ orientation, defaultLayout, onLayoutChanged }}>
      {sizes.flatMap((size, at) => [
        at > 0 && <Separator key={`before ${at}`} className="separator" aria-label="Resize" />,
        <Panel key={at} id={`${id}${at}`} className="pane" defaultSize={`${size}%`} minSize={30}>
          {children[at]}
        </Panel>,
      ])}
    </Group>
  );
}
