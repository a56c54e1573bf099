import { crc32 } from 'node:zlib';

const POLYNOMIAL = 0xedb88320;
const CHECKSUM_LENGTH = 8;

/** The checksum as it was before `bytes` were added to it. */
function unwind(checksum: number, bytes: Buffer): number {
  let crc = ~checksum;
  for (const byte of Buffer.from(bytes).reverse()) {
    for (let bit = 0; bit < 8; bit++) {
      crc = crc < 0 ? ((crc ^ POLYNOMIAL) << 1) | 1 : crc << 1;
    }
    crc ^= byte;
  }
  return ~crc >>> 0;
}

/** Changes the JSON in a cursor that is not sealed and mends its checksum, from the cursor alone, as any client could. */
export function forgeCursor(cursor: string, edit: (json: string) => string): string {
  const bytes = Buffer.from(cursor.slice(1), 'base64url');
  const position = bytes.subarray(CHECKSUM_LENGTH);
  const start = unwind(Number.parseInt(bytes.toString('latin1', 0, CHECKSUM_LENGTH), 16), position);
  const forged = edit(position.toString());
  const checksum = crc32(forged, start).toString(16).padStart(CHECKSUM_LENGTH, '0');
  return cursor[0] + Buffer.from(checksum + forged).toString('base64url');
}
