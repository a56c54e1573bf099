// The tables of the property suite. Each backend creates them in its own way.

export type ColumnKind =
  | 'int'
  | 'bigint'
  | 'string'
  | 'text'
  | 'decimal'
  | 'double'
  | 'float4'
  | 'boolean'
  | 'enum'
  | 'uuid'
  | 'date'
  | 'datetime'
  | 'inet'
  | 'strings'
  | 'ints'
  | 'json';

export interface Column {
  /** The key in a generated row. */
  readonly attribute: string;
  /** The name in the table. */
  readonly name: string;
  readonly kind: ColumnKind;
  readonly nullable: boolean;
  readonly primary: boolean;
}

export type TableName = 'authors' | 'books' | 'reviews' | 'labels' | 'book_labels';

/** Not in alphabetical order, since a native enum sorts as it is declared. */
export const STATUSES = ['published', 'draft', 'Archived', 'in review'] as const;

export const DECIMAL = { precision: 14, scale: 2 };

/** A kind ends in `?` if it is nullable, and in `!` if it is in the primary key. */
function columns(kinds: Readonly<Record<string, `${ColumnKind}${'' | '?' | '!'}`>>): Column[] {
  return Object.entries(kinds).map(([attribute, kind]) => ({
    attribute,
    name: attribute.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    kind: kind.replace(/[?!]/, '') as ColumnKind,
    nullable: kind.endsWith('?'),
    primary: kind.endsWith('!'),
  }));
}

/** A table with `deletedAt` is soft-deleting. */
export const TABLES: Readonly<Record<TableName, readonly Column[]>> = {
  authors: columns({
    id: 'int!',
    tenant: 'int',
    deletedAt: 'datetime?',
    mentorId: 'int?',
    name: 'string?',
    penName: 'string?',
    born: 'date?',
    level: 'int?',
    weight: 'float4?',
    address: 'inet?',
    aliases: 'strings?',
  }),
  books: columns({
    id: 'int!',
    tenant: 'int',
    deletedAt: 'datetime?',
    authorId: 'int?',
    signedAs: 'string?',
    title: 'string',
    notes: 'text?',
    pages: 'int?',
    serial: 'bigint?',
    price: 'decimal?',
    score: 'double?',
    inPrint: 'boolean?',
    status: 'enum?',
    uid: 'uuid?',
    addedAt: 'datetime',
    soldAt: 'datetime?',
    tags: 'strings?',
    sizes: 'ints?',
    meta: 'json?',
  }),
  reviews: columns({
    bookId: 'int!',
    place: 'int!',
    tenant: 'int',
    stars: 'double?',
    comment: 'string?',
  }),
  labels: columns({ id: 'int!', deletedAt: 'datetime?', name: 'string' }),
  book_labels: columns({ bookId: 'int!', labelId: 'int!' }),
};

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

export type ResourceName = Exclude<TableName, 'book_labels'>;

export interface Link {
  readonly target: ResourceName;
  readonly many: boolean;
  /** The attributes that are joined: this table's, then the target's. */
  readonly on: readonly [string, string];
  /** For a many-to-many, the attributes of `book_labels` that join this table and the target. */
  readonly through?: readonly [string, string];
}

export const LINKS: Readonly<Record<ResourceName, Readonly<Record<string, Link>>>> = {
  authors: {
    mentor: { target: 'authors', many: false, on: ['mentorId', 'id'] },
    pupils: { target: 'authors', many: true, on: ['id', 'mentorId'] },
    books: { target: 'books', many: true, on: ['id', 'authorId'] },
    signed: { target: 'books', many: true, on: ['penName', 'signedAs'] },
  },
  books: {
    author: { target: 'authors', many: false, on: ['authorId', 'id'] },
    signer: { target: 'authors', many: false, on: ['signedAs', 'penName'] },
    reviews: { target: 'reviews', many: true, on: ['id', 'bookId'] },
    labels: { target: 'labels', many: true, on: ['id', 'id'], through: ['bookId', 'labelId'] },
  },
  reviews: { book: { target: 'books', many: false, on: ['bookId', 'id'] } },
  labels: {
    books: { target: 'books', many: true, on: ['id', 'id'], through: ['labelId', 'bookId'] },
  },
};

export const RESOURCE_NAMES = Object.keys(LINKS) as ResourceName[];

export function columnName(table: TableName, attribute: string): string {
  return (TABLES[table].find((column) => column.attribute === attribute) as Column).name;
}
