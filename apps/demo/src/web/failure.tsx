import type { JSX } from 'preact';

/** Says that a request failed, and offers to send it again. */
export function Failure({ what, retry }: { what: string; retry: () => void }): JSX.Element {
  return (
    <div class="notice" role="alert">
      <strong>Could not load {what}</strong>
      <p>The server failed or cannot be reached.</p>
      <button type="button" onClick={retry}>
        Try again
      </button>
    </div>
  );
}
