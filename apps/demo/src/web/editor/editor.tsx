import { autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import { history, historyKeymap, standardKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { Transaction } from '@codemirror/state';
import { Decoration, EditorView, keymap, placeholder } from '@codemirror/view';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Scope } from '../schema.js';
import { complete } from './complete.js';
import type { Problem } from './problems.js';
import { tokenize } from './tokens.js';

interface Props {
  readonly text: string;
  readonly scope: Scope | undefined;
  readonly problems: readonly Problem[];
  onChange(text: string): void;
}

const colours = EditorView.decorations.compute(['doc'], ({ doc }) =>
  Decoration.set(
    tokenize(String(doc)).map(({ kind, from, to }) =>
      Decoration.mark({ class: kind }).range(from, to),
    ),
  ),
);

/** The view outlives each render, so it reads the latest props through a function. */
function createView(parent: HTMLElement, props: () => Props): EditorView {
  const source: CompletionSource = ({ state, pos }) => {
    const { scope } = props();
    return scope ? complete(state.sliceDoc(0, pos), scope) : null;
  };
  return new EditorView({
    parent,
    extensions: [
      history(),
      colours,
      autocompletion({ override: [source], icons: false }),
      // The filter runs as it is typed, so Enter has nothing to do. Tab is left to move the focus.
      keymap.of([{ key: 'Enter', run: () => true }, ...standardKeymap, ...historyKeymap]),
      placeholder('genre = Jazz and price < 20'),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({
        'aria-label': 'Filter',
        'aria-describedby': 'problems',
        tabindex: '0',
      }),
      EditorView.updateListener.of(({ state, transactions }) => {
        const isEdited = transactions.some(
          (change) => change.docChanged && !change.annotation(Transaction.remote),
        );
        if (isEdited) {
          props().onChange(String(state.doc));
        }
      }),
    ],
  });
}

/** Marks the change as remote, so that it is not reported back as the visitor's edit. */
function showText(editor: EditorView, text: string): void {
  const { doc } = editor.state;
  if (String(doc) !== text) {
    editor.dispatch({
      changes: { from: 0, to: doc.length, insert: text },
      annotations: Transaction.remote.of(true),
    });
  }
}

function showProblems(editor: EditorView, problems: readonly Problem[]): void {
  const end = editor.state.doc.length;
  const diagnostics = problems.map(({ from, to, message }) => ({
    from: Math.min(from, end),
    to: Math.min(to, end),
    message,
    severity: 'error' as const,
  }));
  editor.dispatch(setDiagnostics(editor.state, diagnostics));
}

/** The filter's text, with colours, completion and the server's errors underlined. */
export function Editor(props: Props): JSX.Element {
  const { text, problems } = props;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>();
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    view.current = createView(parent.current as HTMLElement, () => latest.current);
    return () => view.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    const editor = view.current as EditorView;
    showText(editor, text);
    showProblems(editor, problems);
    // `problems` is a new array at each render, so it is compared by its text.
  }, [text, JSON.stringify(problems)]);

  return <div class="editor" ref={parent} />;
}
