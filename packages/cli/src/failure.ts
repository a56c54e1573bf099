export const EXIT = { refused: 1, usage: 2, failed: 3 } as const;

/** Ends the command with one line. The message must hold no credentials. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode: number = EXIT.usage,
  ) {
    super(message);
  }
}

/** For echoing an argument that could be a mistyped database URL. */
export function withoutCredentials(text: string): string {
  return text.replace(/[^\s'":]*:.*@/g, '***@').replace(/\b(password|pwd)=.*/gi, '$1=***');
}
