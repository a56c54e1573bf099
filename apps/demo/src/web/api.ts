import { from, type PageOf, type RowOf } from '@filterspec/client';
import { HttpError } from '@filterspec/client/fetch';
import { type Filter, FilterError, parseFilter } from '@filterspec/core';
import type { albums } from '../server/resources.js';
import { type State, toSearch } from './url-state.js';

/** The choices for `limit`. The first is the default. */
export const PAGE_SIZES = ['10', '25', '100'] as const;

/** What every request for albums asks for. Its return type is inferred, to type the response. */
const listing = (url: string) =>
  from<typeof albums>(url)
    .include('artist', 'tracks')
    .facets('genre', 'formats', 'artist.country', 'tags')
    .count();

type Listing = ReturnType<typeof listing>;
/** The body of a response from `/api/albums`. */
export type AlbumPage = PageOf<Listing>;
/** An album, with its artist and tracks. */
export type Album = RowOf<Listing>;

/**
 * The query for the page's state. The visitor's texts go in the base URL as typed. The builder
 * would print them anew, and the positions in the server's errors would not match the editor.
 */
export function albumQuery({ filter, q, sort, limit, after, before }: State): Listing {
  const search = toSearch({ filter, q, sort, limit: limit || PAGE_SIZES[0], after, before });
  return listing(`/api/albums${search}`);
}

/** Fetches from a route that does not answer with a page. Throws `HttpError` if it fails. */
export async function fetchJson<Body>(url: string, init: RequestInit): Promise<Body> {
  const response = await fetch(url, init);
  if (!response.ok) {
    throw new HttpError(response, await response.text());
  }
  return response.json();
}

/** Parses a filter. It is undefined for a syntax error, which the server's answer describes. */
export function tryParse(text: string): Filter | undefined {
  try {
    return parseFilter(text);
  } catch (error) {
    if (error instanceof FilterError) {
      return undefined;
    }
    throw error;
  }
}
