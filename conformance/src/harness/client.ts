import type { Filter } from '@filterspec/core';
import { CAPABILITIES, type Dataset, type Request } from '../vectors/index.js';
import type { Implementation, Introduction, Reply } from './implementation.js';
import { LineProcess } from './line-process.js';

const PROTOCOL = 1;
const DEFAULT_TIMEOUT_MS = 10_000;
const CLOSING_GRACE_MS = 2_000;

/** How much of a garbled line an error shows. */
const QUOTED_LENGTH = 200;

/** How to run an implementation. */
export interface ClientOptions {
  /** Milliseconds to wait for each reply. Default: 10,000. */
  readonly timeout?: number | undefined;
  /** The folder to run it in. Default: the current one. */
  readonly cwd?: string | undefined;
}

type Message = Readonly<Record<string, unknown>>;

function parseLine(line: string): Message | undefined {
  try {
    return JSON.parse(line) ?? undefined;
  } catch {
    return undefined;
  }
}

function readIntroduction({ name, capabilities }: Message): Introduction {
  if (typeof name !== 'string' || !Array.isArray(capabilities)) {
    throw new Error('The reply to "start" needs "name" and "capabilities".');
  }
  const unknown = capabilities.filter((capability) => !CAPABILITIES.includes(capability));
  if (unknown.length > 0) {
    throw new Error(`Unknown capabilities: ${JSON.stringify(unknown)}.`);
  }
  return { name, capabilities };
}

/**
 * Runs an executable that speaks the protocol of docs/implementing.md. After a crash, a hang or a
 * garbled line the call rejects, and the next call starts a new process and loads the data again.
 */
export class HarnessClient implements Implementation {
  #process: LineProcess | undefined;
  #introduction: Introduction | undefined;
  /** The data that queries should read. */
  #dataset: Dataset | undefined;
  /** The data that the running process has. */
  #loaded: Dataset | undefined;
  #lastId = 0;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly command: readonly string[],
    private readonly options: ClientOptions = {},
  ) {}

  start(): Promise<Introduction> {
    return this.#inTurn(async (introduction) => introduction);
  }

  parse(text: string): Promise<Reply> {
    return this.#inTurn(() => this.#send({ command: 'parse', text }));
  }

  print(ast: Filter): Promise<Reply> {
    return this.#inTurn(() => this.#send({ command: 'print', ast }));
  }

  load(dataset: Dataset): Promise<void> {
    return this.#inTurn(() => {
      this.#dataset = dataset;
      return this.#ensureLoaded();
    });
  }

  query(resource: string, request: Request, now: string): Promise<Reply> {
    return this.#inTurn(async () => {
      await this.#ensureLoaded();
      return this.#send({ command: 'query', resource, request, now });
    });
  }

  /** Kills the process at once. */
  kill(): void {
    this.#process?.kill();
  }

  /** Ends the process's input, and waits for it to exit. */
  async close(): Promise<void> {
    const running = this.#process;
    this.#process = undefined;
    this.#introduction = undefined;
    this.#loaded = undefined;
    await running?.close(CLOSING_GRACE_MS);
  }

  /** Runs calls one after another, each on a process that has introduced itself. */
  #inTurn<Result>(call: (introduction: Introduction) => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(async () => {
      try {
        if (this.#introduction === undefined) {
          const reply = await this.#send({ command: 'start', protocol: PROTOCOL });
          this.#introduction = readIntroduction(reply);
        }
        return await call(this.#introduction);
      } catch (error) {
        this.kill();
        await this.close();
        throw error;
      }
    });
    // The caller sees a rejection through `result`. The calls after it must still run.
    this.#queue = result.catch(() => {});
    return result;
  }

  async #ensureLoaded(): Promise<void> {
    if (this.#loaded === this.#dataset) {
      return;
    }
    await this.#send({ command: 'load', dataset: this.#dataset });
    this.#loaded = this.#dataset;
  }

  async #send(message: Message): Promise<Message> {
    this.#lastId += 1;
    const sentId = this.#lastId;
    this.#process ??= new LineProcess(this.command, this.options.cwd);
    const line = await this.#process.exchange(
      JSON.stringify({ id: sentId, ...message }),
      this.options.timeout ?? DEFAULT_TIMEOUT_MS,
    );
    const { id, ...reply } = parseLine(line) ?? {};
    if (id !== sentId) {
      const quoted = line.slice(0, QUOTED_LENGTH);
      throw new Error(`Expected a JSON object with "id": ${sentId}, but read: ${quoted}`);
    }
    return reply;
  }
}
