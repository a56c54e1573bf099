// AES-256-GCM. The nonce is a MAC of the content, so one position always gives one cursor.
import type * as Crypto from 'node:crypto';

const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Content is padded with spaces to a multiple of this, so that its length says little. */
const BLOCK_BYTES = 64;

/** Stands in for `cursorSecret` as long as the process lasts, in both the ESM and the CommonJS build. */
const PROCESS_SECRET = /* @__PURE__ */ Symbol.for('filterspec.cursorSecret');

function keysFor(secret: string | undefined): {
  crypto: typeof Crypto;
  cipherKey: Uint8Array;
  nonceKey: Uint8Array;
} {
  // An import would stop bundlers from using this package in a browser, where nothing is secret anyway.
  const crypto = globalThis.process?.getBuiltinModule?.('node:crypto');
  if (crypto === undefined) {
    throw new TypeError('Paging by a hidden field needs node:crypto. Expose the key instead.');
  }
  const shared = globalThis as { [PROCESS_SECRET]?: string };
  shared[PROCESS_SECRET] ??= crypto.randomUUID();
  const keys = crypto
    .createHmac('sha512', secret || shared[PROCESS_SECRET])
    .update('filterspec cursor')
    .digest();
  return { crypto, cipherKey: keys.subarray(0, 32), nonceKey: keys.subarray(32) };
}

export function seal(content: Uint8Array, secret: string | undefined): Uint8Array {
  const { crypto, cipherKey, nonceKey } = keysFor(secret);
  const padded = new Uint8Array(Math.ceil(content.length / BLOCK_BYTES) * BLOCK_BYTES).fill(0x20);
  padded.set(content);
  const nonce = crypto
    .createHmac('sha256', nonceKey)
    .update(padded)
    .digest()
    .subarray(0, NONCE_BYTES);
  const cipher = crypto.createCipheriv('aes-256-gcm', cipherKey, nonce);
  return Uint8Array.from([
    ...nonce,
    ...cipher.update(padded),
    ...cipher.final(),
    ...cipher.getAuthTag(),
  ]);
}

/** Throws unless `seal` made these bytes with this secret. */
export function unseal(bytes: Uint8Array, secret: string | undefined): Uint8Array {
  const { crypto, cipherKey } = keysFor(secret);
  const decipher = crypto.createDecipheriv(
    'aes-256-gcm',
    cipherKey,
    bytes.subarray(0, NONCE_BYTES),
    {
      authTagLength: TAG_BYTES,
    },
  );
  decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
  return Uint8Array.from([
    ...decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)),
    ...decipher.final(),
  ]);
}
