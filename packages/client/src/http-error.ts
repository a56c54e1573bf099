/** The server answered, but with neither a page nor a refusal of the query. */
export class HttpError extends Error {
  /** Tells this error from a `FilterError` without `instanceof`. */
  override readonly name = 'HttpError';
  /** The response's status. It is a success, such as 200, if only the body was wrong. */
  readonly status: number;

  constructor(
    /** The response, for its headers. Its body has been read. */
    readonly response: Response,
    /** The response's body: parsed if it is JSON, and otherwise text. */
    readonly body: unknown,
  ) {
    const remark = response.ok ? ', but not with a page' : '';
    super(`The server answered with status ${response.status}${remark}.`);
    this.status = response.status;
  }
}
