import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';

/** A process that writes more than this without being read is killed, before memory runs out. */
const LONGEST_OUTPUT = 2 ** 24;

/** How much of the end of standard error is shown when the process ends. */
const KEPT_STDERR = 1_000;

/** In a group of its own, a wrapper such as a shell can be killed together with its children. */
const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** A child process that answers each line with a line. */
export class LineProcess {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #closed: Promise<void>;
  /** What the process has written, and no exchange has read yet. */
  #output = '';
  #stderr = '';
  /** Undefined while the process is running. */
  #endReason: string | undefined;
  /** Wakes the waiting exchange, when a line has come or the process has ended. */
  #onChange: (() => void) | undefined;

  constructor([program = '', ...args]: readonly string[], cwd?: string) {
    const child = spawn(program, args, { cwd, detached: HAS_PROCESS_GROUPS });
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
        const cause = signal ?? `status ${code}`;
        this.#endReason ??= `It ended with ${cause}. ${this.#stderr}`.trim();
        this.#onChange?.();
        resolve();
      });
    });
  }

  /**
   * Writes a line, and gives the next line of output. Rejects if the process ends first. It is
   * killed if it has not answered in `timeout` milliseconds.
   */
  exchange(line: string, timeout: number): Promise<string> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.kill(`It gave no answer in ${timeout} ms.`), timeout);
      this.#onChange = () => {
        const lineEnd = this.#output.indexOf('\n');
        const hasLine = lineEnd !== -1;
        if (!hasLine && this.#endReason === undefined) {
          return;
        }
        clearTimeout(timer);
        this.#onChange = undefined;
        if (hasLine) {
          resolve(this.#output.slice(0, lineEnd));
          this.#output = this.#output.slice(lineEnd + 1);
        } else {
          reject(new Error(this.#endReason));
        }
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

  /** Kills the process. An exchange that is waiting rejects with `reason`. */
  kill(reason = 'It was stopped.'): void {
    if (this.#endReason !== undefined) {
      return;
    }
    this.#endReason = reason;
    const { pid, stdout, stderr } = this.#child;
    try {
      if (pid !== undefined) {
        // A negative id stands for the whole group.
        process.kill(HAS_PROCESS_GROUPS ? -pid : pid, 'SIGKILL');
      }
    } catch (error) {
      // ESRCH: the process has already gone.
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') {
        throw error;
      }
    }
    stdout.destroy();
    stderr.destroy();
    this.#onChange?.();
  }
}
