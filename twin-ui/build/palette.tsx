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
      {picture ? <img src={picture} alt="" loading="lazy" draggable={false} /> : <i />}
      {item.title}
    </button>
  );
}

/** The arrows move among the tiles, so that Tab need not pass through all of them. */
function onKey(event: KeyboardEvent<HTMLElement>): void {
  const tiles = [...event.currentTarget.querySelectorAll<HTMLElement>(".tile")];
  const at = tiles.indexOf(event.target as HTMLElement);
  const inSearch = { Enter: 0, ArrowDown: 0 }[event.key];
  const way = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
  const { offsetLeft, offsetTop } = tiles[at] ?? {};
  const ahead = way === 1 ? tiles.slice(at + 1) : tiles.slice(0, at).reverse();
  const inColumn = ahead.find((tile) => tile.offsetLeft <= offsetLeft && tile.offsetTop !== offsetTop);
  const next =
    at < 0
      ? tiles[inSearch ?? -1]
      : way &&
        (/Up|Down/.test(event.key)
          ? (ahead.find((tile) => tile.offsetTop === inColumn?.offsetTop && tile.offsetLeft === offsetLeft) ?? inColumn)
          : ahead[0]);
  if (!next) return;
  event.preventDefault();
  if (event.key !== "Enter") next.focus();
  else {
    next.click();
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
