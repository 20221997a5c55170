import { type DragEvent, type KeyboardEvent, memo, type ReactElement, useEffect, useMemo, useRef } from "react";
import { attaching } from "../../adapters/builder/placing/rehost.ts";
import type { Sketch, SketchComponent } from "../../adapters/builder/sketch.ts";
import { clickComponent, DRAGGED_COMPONENT, select, useBuilding } from "../state/building.ts";
import { build } from "../state/editing.ts";

interface Row {
  name: string;
  about: string;
  level: number;
  flaw?: "mistake" | "overlap";
}

/** A drive or a valve stands under what it works. */
function parentOf({ name, host, links, type }: SketchComponent, { components }: Sketch): string | undefined {
  const users = type === "solenoid-valve" ? components.filter((each) => each.links.valve === name) : [];
  return host ?? links.drives ?? links.motor ?? (users.length === 1 ? users[0].name : undefined);
}

function rowsOf(sketch: Sketch): Row[] {
  const { components, plcs, mistakes, posture } = sketch;
  const children = new Map<string | undefined, SketchComponent[]>();
  const names = new Set(components.map(({ name }) => name));
  for (const each of components) {
    const parent = parentOf(each, sketch);
    const key = parent !== undefined && names.has(parent) ? parent : undefined;
    children.set(key, [...(children.get(key) ?? []), each]);
  }
  const faulty = new Set(
    mistakes.flatMap(({ path, severity }) => (severity === "error" ? path[path[0] === "plc" ? 0 : 1] : [])),
  );
  const overlapping = new Set(posture.overlaps.flat());
  const flawOf = (name: string): Row["flaw"] =>
    faulty.has(name) ? "mistake" : overlapping.has(name) ? "overlap" : undefined;
  const rows = new Map<string, Row>();
  const add = ({ name, type, links }: SketchComponent, level: number): void => {
    if (rows.has(name)) return;
    rows.set(name, { name, about: type, level, flaw: flawOf(name) });
    const all = children.get(name) ?? [];
    // A line of conveyors stays at one level, so that a long one does not run out of the panel.
    for (const child of all) if (!child.links.after) add(child, level + 1);
    for (const child of all) if (child.links.after) add(child, level + Number(!links.after));
  };
  const roots = children.get(undefined) ?? [];
  for (const each of [...roots.filter(({ place }) => place === "floor"), ...roots, ...components]) add(each, 1);
  const units = plcs.filter(({ name }) => !names.has(name));
  return [...units.map(({ name, model }) => ({ name, about: model, level: 1, flaw: flawOf(name) })), ...rows.values()];
}

function onKey(event: KeyboardEvent<HTMLElement>): void {
  const { key, currentTarget: row, shiftKey, ctrlKey, metaKey } = event;
  const { picking, selection } = useBuilding.getState();
  const list = row.parentElement as HTMLElement;
  const others = {
    ArrowUp: row.previousElementSibling,
    ArrowDown: row.nextElementSibling,
    Home: list.firstElementChild,
    End: list.lastElementChild,
  };
  const next = others[key as keyof typeof others] as HTMLElement | null | undefined;
  if (!next && key !== "Enter" && key !== " ") return;
  event.preventDefault();
  if (!next) {
    clickComponent(row.dataset.component, key === " " || ctrlKey || metaKey);
    return;
  }
  next.focus();
  const name = next.dataset.component as string;
  if (!picking && !ctrlKey && !metaKey) select(shiftKey ? [...new Set([...selection, name])] : [name]);
}

const isComponent = ({ dataTransfer }: DragEvent): boolean => dataTransfer.types.includes(DRAGGED_COMPONENT);

const TreeRow = memo(function TreeRow(props: Row & { selected: boolean; isStop: boolean }): ReactElement {
  const { name, about, level, flaw, selected, isStop } = props;
  const row = useRef<HTMLDivElement>(null);
  useEffect(() => void (selected && isStop && row.current?.scrollIntoView({ block: "nearest" })), [selected, isStop]);
  return (
    <div
      ref={row}
      role="treeitem"
      aria-label={name}
      aria-description={flaw ? `${about}, has ${flaw === "mistake" ? "a mistake" : "an overlap"}` : about}
      aria-level={level}
      aria-selected={selected}
      data-component={name}
      data-flaw={flaw}
      tabIndex={isStop ? 0 : -1}
      style={{ paddingLeft: Math.min(level, 8) * 11 - 4 }}
      draggable
      onClick={({ ctrlKey, metaKey, shiftKey }) => clickComponent(name, ctrlKey || metaKey || shiftKey)}
      onKeyDown={onKey}
      onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED_COMPONENT, name)}
      onDragOver={(event) => isComponent(event) && event.preventDefault()}
      onDrop={({ dataTransfer }) => {
        const dragged = dataTransfer.getData(DRAGGED_COMPONENT);
        if (dragged && dragged !== name)
          void build(attaching(dragged, { component: name, grid: useBuilding.getState().grid }));
      }}
    >
      <b>{name}</b> <span className="caption">{about}</span>
    </div>
  );
});

/** What is mounted on what. */
export function Tree({ sketch }: { sketch: Sketch }): ReactElement {
  const selection = useBuilding((state) => state.selection);
  const rows = useMemo(() => rowsOf(sketch), [sketch]);
  const stop = (rows.find(({ name }) => name === selection.at(-1)) ?? rows[0])?.name;
  return (
    <section className="tree" aria-label="Components">
      <h2>Components</h2>
      <div role="tree" aria-label="What is on what" aria-multiselectable>
        {rows.map((row) => (
          <TreeRow key={row.name} {...row} selected={selection.includes(row.name)} isStop={row.name === stop} />
        ))}
      </div>
    </section>
  );
}
