// Looks up the right answers in the vectors, then goes wrong in the way that its first argument
// names.
import { spawn } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const [fault, logFile] = process.argv.slice(2);
const { vectors } = JSON.parse(
  readFileSync(new URL('../../../spec/vectors/printing.json', import.meta.url), 'utf8'),
);
const send = (reply) => console.log(JSON.stringify(reply));
const sleep = () => new Promise((resolve) => setTimeout(resolve, 60_000));
const CAPABILITIES = {
  'no-capabilities': [],
  'unknown-capability': ['prnt'],
  'forgets-data': ['filter'],
};

const FAULTS = {
  wrong: (id) => send({ id, text: 'false' }),
  crash: () => {
    console.error('\u001b[2Jout of cheese');
    process.exit(3);
  },
  hang: sleep,
  'hang-with-child': () => {
    const child = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)'], {
      stdio: 'inherit',
    });
    appendFileSync(`${logFile}.pid`, String(child.pid));
    return sleep();
  },
  garbage: () => console.log('Segmentation fault'),
  null: () => send(null),
  'wrong-id': (id, text) => send({ id: id + 1, text }),
  'no-answer': (id) => send({ id }),
  'malformed-errors': (id) => send({ id, errors: 'no' }),
  flood: () => process.stdout.write('x'.repeat(2 ** 24 + 1)),
};

let loaded = false;
for await (const line of createInterface({ input: process.stdin })) {
  if (logFile) {
    appendFileSync(logFile, `${line}\n`);
  }
  const { id, command, ast, request } = JSON.parse(line);
  if (command === 'start') {
    send(
      fault === 'nameless'
        ? { id }
        : { id, name: fault, capabilities: CAPABILITIES[fault] ?? ['print'] },
    );
  } else if (command === 'load') {
    loaded = true;
    send({ id });
  } else if (command === 'query') {
    if (request === 'crash') {
      process.exit(1);
    }
    send({ id, loaded });
  } else {
    const { text } = vectors.find(
      (vector) => JSON.stringify(vector.ast) === JSON.stringify(ast),
    ).expect;
    if (fault === 'always-crashes') {
      FAULTS.crash();
    } else if (text === 'a is null' && fault in FAULTS) {
      await FAULTS[fault](id, text);
    } else {
      send({ id, text });
    }
  }
}
if (fault === 'never-exits') {
  await sleep();
}
