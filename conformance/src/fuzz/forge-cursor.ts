import { crc32 } from 'node:zlib';

/** CRC-32's polynomial, with its bits reversed as zlib has it. */
const POLYNOMIAL = 0xedb88320;
/** In hexadecimal digits. */
const CHECKSUM_LENGTH = 8;

/** Runs CRC-32 backwards, and returns the checksum as it was before `bytes` were added to it. */
function unwind(checksum: number, bytes: Buffer): number {
  let crc = ~checksum;
  for (const byte of Buffer.from(bytes).reverse()) {
    for (let bit = 0; bit < 8; bit++) {
      // A step forwards shifts right, and mixes in the polynomial if a 1 fell out. Only the
      // polynomial sets the top bit, which makes a 32-bit integer negative.
      if (crc < 0) {
        crc = ((crc ^ POLYNOMIAL) << 1) | 1;
      } else {
        crc <<= 1;
      }
    }
    crc ^= byte;
  }
  return ~crc >>> 0;
}

/**
 * Changes the JSON in a cursor that is not sealed, and mends its checksum. It needs nothing but the
 * cursor, so any client could do the same.
 */
export function forgeCursor(cursor: string, edit: (json: string) => string): string {
  const prefix = cursor.slice(0, 1);
  const bytes = Buffer.from(cursor.slice(1), 'base64url');
  const checksum = Number.parseInt(bytes.toString('latin1', 0, CHECKSUM_LENGTH), 16);
  const position = bytes.subarray(CHECKSUM_LENGTH);
  // The checksum also covers text that comes before the position and is not in the cursor.
  const checksumBefore = unwind(checksum, position);
  const forged = edit(position.toString());
  const mended = crc32(forged, checksumBefore).toString(16).padStart(CHECKSUM_LENGTH, '0');
  return prefix + Buffer.from(mended + forged).toString('base64url');
}
