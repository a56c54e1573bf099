import { printFilter } from '@filterspec/core';
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { tryParse } from '../api.js';
import type { Scope } from '../schema.js';
import { type Group, newGroup, toFilter, toRoot } from './draft.js';
import { GroupView } from './group-view.js';

interface Props {
  readonly text: string;
  readonly scope: Scope;
  onChange(text: string, burst?: string): void;
}

/** Keeps its own tree for as long as the text is the one that it wrote, and otherwise follows the text. */
export function Builder({ text, scope, onChange }: Props): JSX.Element {
  const shown = useRef({ text: '', root: newGroup('and', []), isStale: false });
  const [, redraw] = useState<Group>();
  if (shown.current.text !== text) {
    const filter = tryParse(text);
    shown.current = {
      text,
      root: filter ? toRoot(filter, scope) : shown.current.root,
      isStale: !filter,
    };
  }

  const change = (root: Group, burst?: string): void => {
    const filter = toFilter(root);
    shown.current = { text: filter ? printFilter(filter) : '', root, isStale: false };
    redraw(root);
    onChange(shown.current.text, burst);
  };

  return (
    <fieldset class="builder" aria-label="Visual builder" disabled={shown.current.isStale}>
      <GroupView group={shown.current.root} scope={scope} onChange={change} />
    </fieldset>
  );
}
