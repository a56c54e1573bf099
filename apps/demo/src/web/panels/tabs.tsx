import type { ComponentChildren, JSX } from 'preact';

interface Props {
  readonly names: readonly string[];
  readonly selected: string;
  readonly children: ComponentChildren;
  onSelect(name: string): void;
}

/** The tab that a key moves to, if any. The arrows wrap around at both ends. */
function tabAfterKey(key: string, names: readonly string[], selected: string): string | undefined {
  const index = names.indexOf(selected);
  switch (key) {
    case 'ArrowLeft':
      return names.at(index - 1);
    case 'ArrowRight':
      return names.at((index + 1) % names.length);
    case 'Home':
      return names.at(0);
    case 'End':
      return names.at(-1);
    default:
      return undefined;
  }
}

/** A row of tabs over one panel, with the keys of the ARIA tabs pattern. */
export function Tabs({ names, selected, children, onSelect }: Props): JSX.Element {
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const name = tabAfterKey(key, names, selected);
    if (name === undefined) {
      return;
    }
    onSelect(name);
    document.getElementById(`tab-${name}`)?.focus();
  };
  return (
    <>
      <div role="tablist" aria-label="Views of the query">
        {names.map((name) => (
          <button
            type="button"
            role="tab"
            key={name}
            id={`tab-${name}`}
            aria-selected={name === selected}
            aria-controls="panel"
            tabIndex={name === selected ? 0 : -1}
            onClick={() => onSelect(name)}
            onKeyDown={onKeyDown}
          >
            {name}
          </button>
        ))}
      </div>
      <div role="tabpanel" id="panel" aria-labelledby={`tab-${selected}`}>
        {children}
      </div>
    </>
  );
}
