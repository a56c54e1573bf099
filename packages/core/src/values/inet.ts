/** An IP network. A single host has a prefix as long as its address. */
export interface Network {
  /** The bits in an address: 32 for IPv4, and 128 for IPv6. */
  readonly width: 32 | 128;
  readonly address: bigint;
  /** How many leading bits of the address name the network. */
  readonly prefix: number;
}

const IPV4_BITS = 32;
const IPV4_BYTES = 4;
const IPV6_BITS = 128;
const IPV6_GROUPS = 8;

const HOST_AND_PREFIX = /^([\da-f:.]{2,45})(?:\/(0|[1-9]\d{0,2}))?$/i;

/** Has no leading zero, since some programs read the `010` of `010.0.0.1` as octal. */
const BYTE_SYNTAX = /^(?:0|[1-9]\d{0,2})$/;

/** The upper 96 bits of an IPv6 address that stands for an IPv4 one. */
const IPV4_MAPPED = 0xffffn;

/** Reads an IPv4 or IPv6 address with an optional `/prefix`. Undefined if the text is neither. */
export function parseNetwork(text: string): Network | undefined {
  const match = HOST_AND_PREFIX.exec(text);
  if (match === null) {
    return undefined;
  }
  const [, host = '', writtenPrefix] = match;
  const width = host.includes(':') ? IPV6_BITS : IPV4_BITS;
  const parseAddress = width === IPV4_BITS ? parseIpv4 : parseIpv6;
  const address = parseAddress(host);
  const prefix = Number(writtenPrefix ?? width);
  if (address === undefined || prefix > width) {
    return undefined;
  }
  return { width, address, prefix };
}

function parseIpv4(host: string): bigint | undefined {
  const bytes = host.split('.');
  if (bytes.length !== IPV4_BYTES || !bytes.every(isByte)) {
    return undefined;
  }
  let address = 0n;
  for (const byte of bytes) {
    address = (address << 8n) | BigInt(byte);
  }
  return address;
}

function isByte(text: string): boolean {
  return BYTE_SYNTAX.test(text) && Number(text) <= 0xff;
}

function parseIpv6(host: string): bigint | undefined {
  const shortest = shortestIpv6(host);
  if (shortest === undefined) {
    return undefined;
  }
  // `::` stands for as many groups of zeros as are missing.
  const [head = [], tail = []] = shortest.split('::').map(groupsOf);
  const zeros = new Array<string>(IPV6_GROUPS - head.length - tail.length).fill('0');
  let address = 0n;
  for (const group of [...head, ...zeros, ...tail]) {
    address = (address << 16n) | BigInt(`0x${group}`);
  }
  return address;
}

function groupsOf(text: string): string[] {
  return text === '' ? [] : text.split(':');
}

/** The runtime's URL parser checks an IPv6 address, and prints it in its shortest form. */
function shortestIpv6(host: string): string | undefined {
  const url = `http://[${host}]`;
  if (!URL.canParse(url)) {
    return undefined;
  }
  const inBrackets = new URL(url).hostname;
  return inBrackets.slice(1, -1);
}

/** One text for each network, without the prefix when it is a single host. */
export function canonicalNetwork(text: string): string | undefined {
  const network = parseNetwork(text);
  if (network === undefined) {
    return undefined;
  }
  const [host = ''] = text.split('/');
  const suffix = network.prefix === network.width ? '' : `/${network.prefix}`;
  if (network.width === IPV4_BITS) {
    return host + suffix;
  }
  // RFC 5952 writes `::ffff:1.2.3.4` with dots, where the URL parser gives `::ffff:102:304`.
  if (network.address >> BigInt(IPV4_BITS) === IPV4_MAPPED) {
    const bytes = [24n, 16n, 8n, 0n].map((shift) => (network.address >> shift) & 0xffn);
    return `::ffff:${bytes.join('.')}${suffix}`;
  }
  return shortestIpv6(host) + suffix;
}

/** Whether `inner` lies within `outer`. A network encloses itself only with `orEqual`. */
export function encloses(outer: Network, inner: Network, orEqual: boolean): boolean {
  const shortestPrefix = orEqual ? outer.prefix : outer.prefix + 1;
  if (outer.width !== inner.width || inner.prefix < shortestPrefix) {
    return false;
  }
  const hostBits = BigInt(outer.width - outer.prefix);
  return outer.address >> hostBits === inner.address >> hostBits;
}
