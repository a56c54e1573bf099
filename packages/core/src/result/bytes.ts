// A "binary" here is a string with one byte in each character, as `atob` and `btoa` use. Unlike
// `Buffer` it works in a browser, and ASCII text is its own binary, with nothing to convert.

const PRINTABLE_ASCII = /^[ -~]*$/;

/** The CRC-32 of zlib and PNG, with its bits reversed. */
const CRC_POLYNOMIAL = 0xedb88320;

/** The number of hex digits that `checksum` gives. */
export const CHECKSUM_LENGTH = 8;

let crcTable: Int32Array | undefined;

function crcOfByte(byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) {
    const isLowBitSet = (crc & 1) === 1;
    crc >>>= 1;
    if (isLowBitSet) {
      crc ^= CRC_POLYNOMIAL;
    }
  }
  return crc;
}

/** The CRC-32 of the text's UTF-8 bytes, in hex. It detects damage, and not forgery. */
export function checksum(text: string): string {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => crcOfByte(byte));
  const binary = toBinary(text);
  // CRC-32 starts with every bit set, and inverts its result.
  let crc = ~0;
  for (let i = 0; i < binary.length; i++) {
    const index = (crc ^ binary.charCodeAt(i)) & 0xff;
    crc = (crc >>> 8) ^ (crcTable[index] as number);
  }
  const unsigned = ~crc >>> 0;
  return unsigned.toString(16).padStart(CHECKSUM_LENGTH, '0');
}

/** The text's UTF-8 bytes, one to a character. */
export function toBinary(text: string): string {
  if (PRINTABLE_ASCII.test(text)) {
    return text;
  }
  return binaryOf(new TextEncoder().encode(text));
}

/** The inverse of `toBinary`. Throws unless the bytes are UTF-8. */
export function fromBinary(binary: string): string {
  if (PRINTABLE_ASCII.test(binary)) {
    return binary;
  }
  return new TextDecoder('utf-8', { fatal: true }).decode(bytesOf(binary));
}

/** The bytes of an array, one to a character. */
export function binaryOf(bytes: Uint8Array): string {
  let binary = '';
  for (const byte of bytes) {
    binary += String.fromCharCode(byte);
  }
  return binary;
}

/** The inverse of `binaryOf`. */
export function bytesOf(binary: string): Uint8Array {
  return Uint8Array.from(binary, (char) => char.charCodeAt(0));
}

/** Base64url without padding, which a URL holds without escapes. */
export function toBase64(binary: string): string {
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** The inverse of `toBase64`. Throws if the text is not base64. */
export function fromBase64(text: string): string {
  return atob(text.replaceAll('-', '+').replaceAll('_', '/'));
}
