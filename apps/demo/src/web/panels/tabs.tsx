import type { ComponentChildren, JSX } from 'preact';

interface Props {
  readonly names: readonly string[];
  readonly selected: string;
  readonly children: ComponentChildren;
  onSelect(name: string): void;
}

export function Tabs({ names, selected, children, onSelect }: Props): JSX.Element {
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const at = names.indexOf(selected);
    const index = { ArrowLeft: at - 1, ArrowRight: (at + 1) % names.length, Home: 0, End: -1 }[key];
    const name = index === undefined ? undefined : names.at(index);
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
