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

/**
 * The filter as groups and rules. It keeps its own tree while the text is the one that it wrote,
 * since an unfinished rule is not in the text. Any other text replaces the tree, or if it does not
 * parse, disables it.
 */
export function Builder({ text, scope, onChange }: Props): JSX.Element {
  const shown = useRef({ text: '', root: newGroup('and', []), isStale: false });
  // Changing a ref renders nothing, and an unfinished rule does not change `text` either.
  const [, redraw] = useState<Group>();
  if (shown.current.text !== text) {
    const filter = tryParse(text);
    if (filter) {
      shown.current = { text, root: toRoot(filter, scope), isStale: false };
    } else {
      shown.current = { text, root: shown.current.root, isStale: true };
    }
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
