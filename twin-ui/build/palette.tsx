import { type KeyboardEvent, memo, type ReactElement, useMemo, useState } from "react";
import { type Item, paletteWith, search } from "../../adapters/builder/placing/palette.ts";
import type { Kind } from "../../adapters/builder/types/kinds.ts";
import { focusView } from "./commands.ts";
import { addItem, takeItem } from "./dragging.ts";

const PICTURES = import.meta.glob<string>("../../docs/pictures/components/*.webp", {
  query: "?url&no-inline",
  import: "default",
  eager: true,
});

function Tile({ item, isFirst }: { item: Item; isFirst: boolean }): ReactElement {
  const picture = PICTURES[`../../docs/pictures/components/${item.id}.webp`];
  return (
    <button
      type="button"
      className="tile"
      title={item.summary}
      tabIndex={isFirst ? 0 : -1}
      onPointerDown={(event) => event.button === 0 && takeItem(item, event)}
      onClick={({ detail }) => detail === 0 && addItem(item)}
    >
      {picture ? <img src={picture} alt="" loading="lazy" draggable={false} /> : <i aria-hidden>{item.title[0]}</i>}
      {item.title}
    </button>
  );
}

/** The tile that an arrow key leads to. */
function beside(tile: HTMLElement, key: string, tiles: HTMLElement[]): HTMLElement | undefined {
  const at = tiles.indexOf(tile);
  const ahead = /Right|Down/.test(key) ? tiles.slice(at + 1) : tiles.slice(0, at).reverse();
  if (/Left|Right/.test(key)) return ahead[0];
  const row = ahead.find(({ offsetTop }) => offsetTop !== tile.offsetTop);
  return ahead.find((each) => each.offsetTop === row?.offsetTop && each.offsetLeft === tile.offsetLeft) ?? row;
}

/** The arrows move among the tiles, so that Tab need not pass through all of them. */
function onKey(event: KeyboardEvent<HTMLElement>): void {
  const { key, target, currentTarget } = event;
  const tiles = [...currentTarget.querySelectorAll<HTMLElement>(".tile")];
  const tile = tiles.find((each) => each === target);
  if (!(tile ? key.startsWith("Arrow") : key === "ArrowDown" || key === "Enter")) return;
  event.preventDefault();
  if (key !== "Enter") (tile ? beside(tile, key, tiles) : tiles[0])?.focus();
  else if (tiles.length > 0) {
    tiles[0].click();
    focusView();
  }
}

/** `ownKinds` is JSON, so that a new sketch with the same types changes nothing here. */
export const Palette = memo(function Palette({ ownKinds }: { ownKinds: string }): ReactElement {
  const [query, setQuery] = useState("");
  const all = useMemo(() => paletteWith(JSON.parse(ownKinds) as Kind[]), [ownKinds]);
  const found = search(all, query);
  const shelves = query.trim() ? [""] : [...new Set(all.map(({ shelf }) => shelf))];
  return (
    <section className="palette" aria-label="Palette" onKeyDown={onKey}>
      <input
        id="find"
        type="search"
        aria-label="Search the palette"
        placeholder="Search: belt, eye, servo…"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
        onFocus={({ target }) => target.select()}
      />
      <div className="shelves" tabIndex={-1}>
        {shelves.map((shelf) => (
          <div key={shelf} className="shelf">
            {shelf && <h2>{shelf}</h2>}
            {found
              .filter((item) => !shelf || item.shelf === shelf)
              .map((item) => (
                <Tile key={item.id} item={item} isFirst={item === found[0]} />
              ))}
          </div>
        ))}
        {found.length === 0 && <p className="hint">Nothing is called that. Try a shorter word.</p>}
      </div>
    </section>
  );
});
