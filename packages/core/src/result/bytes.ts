// Bytes as the "binary strings" of atob and btoa, which a browser has too, and which are quicker than arrays for ASCII.

const PRINTABLE_ASCII = /^[ -~]*$/;

let crcTable: Int32Array | undefined;

function crcOfByte(byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) {
    crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return crc;
}

export function checksum(text: string): string {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => crcOfByte(byte));
  const bytes = toBinary(text);
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) {
    crc = (crc >>> 8) ^ (crcTable[(crc ^ bytes.charCodeAt(i)) & 0xff] as number);
  }
  return (~crc >>> 0).toString(16).padStart(8, '0');
}

/** The text's UTF-8 bytes, one to a character. */
export function toBinary(text: string): string {
  return PRINTABLE_ASCII.test(text) ? text : binaryOf(new TextEncoder().encode(text));
}

/** Throws unless the bytes are UTF-8. */
export function fromBinary(binary: string): string {
  return PRINTABLE_ASCII.test(binary)
    ? binary
    : new TextDecoder('utf-8', { fatal: true }).decode(bytesOf(binary));
}

export function binaryOf(bytes: Uint8Array): string {
  let binary = '';
  for (const byte of bytes) {
    binary += String.fromCharCode(byte);
  }
  return binary;
}

export function bytesOf(binary: string): Uint8Array {
  return Uint8Array.from(binary, (char) => char.charCodeAt(0));
}

export function toBase64(binary: string): string {
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export function fromBase64(text: string): string {
  return atob(text.replaceAll('-', '+').replaceAll('_', '/'));
}
