// Encrypts a cursor with AES-256-GCM, as the nonce, the ciphertext and the tag. The nonce is a MAC
// of the content and not random, so one position always gives the same cursor.
import type * as Crypto from 'node:crypto';

const CIPHER = 'aes-256-gcm';
const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Content is padded with spaces to a multiple of this, so that its length says little. */
const BLOCK_BYTES = 64;
const SPACE = 0x20;

/** Where the process keeps its secret: on `globalThis`, for both the ESM and the CommonJS build. */
const PROCESS_SECRET = /* @__PURE__ */ Symbol.for('filterspec.cursorSecret');

interface Keys {
  readonly cipherKey: Uint8Array;
  readonly nonceKey: Uint8Array;
}

/** Loaded on use, because an import of `node:crypto` would break a bundle for the browser. */
function loadCrypto(): typeof Crypto {
  const crypto = globalThis.process?.getBuiltinModule?.('node:crypto');
  if (crypto === undefined) {
    throw new TypeError('Paging by a hidden field needs node:crypto. Expose the key instead.');
  }
  return crypto;
}

/** Without a `cursorSecret`, a random secret serves for as long as the process lasts. */
function deriveKeys(crypto: typeof Crypto, secret: string | undefined): Keys {
  const shared = globalThis as { [PROCESS_SECRET]?: string };
  shared[PROCESS_SECRET] ??= crypto.randomUUID();
  const keys = crypto
    .createHmac('sha512', secret || shared[PROCESS_SECRET])
    .update('filterspec cursor')
    .digest();
  return { cipherKey: keys.subarray(0, KEY_BYTES), nonceKey: keys.subarray(KEY_BYTES) };
}

function padToBlocks(content: Uint8Array): Uint8Array {
  const blocks = Math.ceil(content.length / BLOCK_BYTES);
  const padded = new Uint8Array(blocks * BLOCK_BYTES).fill(SPACE);
  padded.set(content);
  return padded;
}

/** Encrypts and authenticates the content. Throws a `TypeError` where there is no `node:crypto`. */
export function seal(content: Uint8Array, secret: string | undefined): Uint8Array {
  const crypto = loadCrypto();
  const { cipherKey, nonceKey } = deriveKeys(crypto, secret);
  const padded = padToBlocks(content);
  const mac = crypto.createHmac('sha256', nonceKey).update(padded).digest();
  const nonce = mac.subarray(0, NONCE_BYTES);
  const cipher = crypto.createCipheriv(CIPHER, cipherKey, nonce);
  const ciphertext = [...cipher.update(padded), ...cipher.final()];
  return Uint8Array.from([...nonce, ...ciphertext, ...cipher.getAuthTag()]);
}

/** The content, still padded with spaces. Throws unless `seal` made the bytes with this secret. */
export function unseal(bytes: Uint8Array, secret: string | undefined): Uint8Array {
  const crypto = loadCrypto();
  const { cipherKey } = deriveKeys(crypto, secret);
  const nonce = bytes.subarray(0, NONCE_BYTES);
  const ciphertext = bytes.subarray(NONCE_BYTES, -TAG_BYTES);
  const tag = bytes.subarray(-TAG_BYTES);
  const decipher = crypto.createDecipheriv(CIPHER, cipherKey, nonce, { authTagLength: TAG_BYTES });
  decipher.setAuthTag(tag);
  return Uint8Array.from([...decipher.update(ciphertext), ...decipher.final()]);
}
