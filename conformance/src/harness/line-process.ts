import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';

const LONGEST_OUTPUT = 2 ** 24;
const KEPT_STDERR = 1_000;
// A process group of its own lets one signal end a wrapper, such as a shell, with its children.
const GROUPS = process.platform !== 'win32';

/** A child process that answers each line with a line. */
export class LineProcess {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #closed: Promise<void>;
  #output = '';
  #stderr = '';
  #ending: string | undefined;
  #onChange: (() => void) | undefined;

  constructor([program = '', ...args]: readonly string[], cwd?: string) {
    const child = spawn(program, args, { cwd, detached: GROUPS });
    this.#child = child;
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => {
      this.#output += chunk;
      if (this.#output.length > LONGEST_OUTPUT) {
        this.kill('It wrote too much.');
      } else if (chunk.includes('\n')) {
        this.#onChange?.();
      }
    });
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      this.#stderr = (this.#stderr + chunk).slice(-KEPT_STDERR);
    });
    // A write to a process that has died fails, and `close` reports the death.
    child.stdin.on('error', () => {});
    child.on('error', (error) => this.kill(`It could not be started: ${error.message}.`));
    this.#closed = new Promise((resolve) => {
      child.on('close', (code, signal) => {
        this.#ending ??= `It ended with ${signal ?? `status ${code}`}. ${this.#stderr}`.trim();
        this.#onChange?.();
        resolve();
      });
    });
  }

  exchange(line: string, timeout: number): Promise<string> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.kill(`It gave no answer in ${timeout} ms.`), timeout);
      this.#onChange = () => {
        const end = this.#output.indexOf('\n');
        if (end < 0 && this.#ending === undefined) {
          return;
        }
        clearTimeout(timer);
        this.#onChange = undefined;
        if (end < 0) {
          return reject(new Error(this.#ending));
        }
        resolve(this.#output.slice(0, end));
        this.#output = this.#output.slice(end + 1);
      };
      this.#child.stdin.write(`${line}\n`);
      this.#onChange();
    });
  }

  /** Ends the input, and kills the process if it is still there after `grace` milliseconds. */
  async close(grace: number): Promise<void> {
    this.#child.stdin.end();
    const timer = setTimeout(() => this.kill(), grace);
    await this.#closed;
    clearTimeout(timer);
  }

  /** `reason` is the error of the exchange that is waiting. */
  kill(reason = 'It was stopped.'): void {
    if (this.#ending !== undefined) {
      return;
    }
    this.#ending = reason;
    const { pid, stdout, stderr } = this.#child;
    try {
      if (pid !== undefined) {
        process.kill(GROUPS ? -pid : pid, 'SIGKILL');
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') {
        throw error;
      }
    }
    stdout.destroy();
    stderr.destroy();
    this.#onChange?.();
  }
}
