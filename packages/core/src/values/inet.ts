export interface Network {
  readonly width: 32 | 128;
  readonly address: bigint;
  readonly prefix: number;
}

/** Reads an IPv4 or IPv6 address with an optional `/prefix`. */
export function parseNetwork(text: string): Network | undefined {
  const match = /^([\da-f:.]{2,45})(?:\/(0|[1-9]\d{0,2}))?$/i.exec(text);
  const host = match?.[1];
  if (host === undefined) {
    return undefined;
  }
  const width = host.includes(':') ? 128 : 32;
  const address = width === 32 ? parseIpv4(host) : parseIpv6(host);
  const prefix = Number(match?.[2] ?? width);
  return address === undefined || prefix > width ? undefined : { width, address, prefix };
}

function parseIpv4(host: string): bigint | undefined {
  const bytes = host.split('.');
  if (
    bytes.length !== 4 ||
    !bytes.every((byte) => /^(?:0|[1-9]\d{0,2})$/.test(byte) && Number(byte) < 256)
  ) {
    return undefined;
  }
  return bytes.reduce((address, byte) => (address << 8n) | BigInt(byte), 0n);
}

function parseIpv6(host: string): bigint | undefined {
  const canonical = shortestIpv6(host);
  if (canonical === undefined) {
    return undefined;
  }
  const [head = [], tail = []] = canonical
    .split('::')
    .map((half) => (half === '' ? [] : half.split(':')));
  const groups = [...head, ...new Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups.reduce((address, group) => (address << 16n) | BigInt(`0x${group}`), 0n);
}

function shortestIpv6(host: string): string | undefined {
  return URL.canParse(`http://[${host}]`)
    ? new URL(`http://[${host}]`).hostname.slice(1, -1)
    : undefined;
}

/** One text for each network, without the prefix when it is a single host. */
export function canonicalNetwork(text: string): string | undefined {
  const network = parseNetwork(text);
  if (network === undefined) {
    return undefined;
  }
  const host = text.split('/')[0] as string;
  const suffix = network.prefix === network.width ? '' : `/${network.prefix}`;
  if (network.width === 32) {
    return host + suffix;
  }
  const bytes = [24n, 16n, 8n, 0n].map((shift) => (network.address >> shift) & 0xffn);
  // RFC 5952 writes a mapped IPv4 address with dots.
  return (
    (network.address >> 32n === 0xffffn ? `::ffff:${bytes.join('.')}` : shortestIpv6(host)) + suffix
  );
}

export function encloses(outer: Network, inner: Network, orEqual: boolean): boolean {
  if (outer.width !== inner.width || inner.prefix < outer.prefix + (orEqual ? 0 : 1)) {
    return false;
  }
  const hostBits = BigInt(outer.width - outer.prefix);
  return outer.address >> hostBits === inner.address >> hostBits;
}
