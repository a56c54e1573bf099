/** The server answered, but with neither a page nor a refusal of the query. */
export class HttpError extends Error {
  override readonly name = 'HttpError';
  readonly status: number;

  constructor(
    /** For its headers. Its body has been read. */
    readonly response: Response,
    /** Parsed if it is JSON, and otherwise text. */
    readonly body: unknown,
  ) {
    super(
      `The server answered with status ${response.status}${response.ok ? ', but not with a page' : ''}.`,
    );
    this.status = response.status;
  }
}
