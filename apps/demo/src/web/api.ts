import { from, type PageOf, type RowOf } from '@filterspec/client';
import { HttpError } from '@filterspec/client/fetch';
import { type Filter, FilterError, parseFilter } from '@filterspec/core';
import type { albums } from '../server/resources.js';
import { type State, toSearch } from './url-state.js';

export const PAGE_SIZES = ['10', '25', '100'] as const;

const listing = (url: string) =>
  from<typeof albums>(url)
    .include('artist', 'tracks')
    .facets('genre', 'formats', 'artist.country', 'tags')
    .count();

type Listing = ReturnType<typeof listing>;
export type AlbumPage = PageOf<Listing>;
export type Album = RowOf<Listing>;

/** The visitor's texts go in the base URL as typed, so that the spans of the server's errors point into them. */
export function albumQuery({ filter, q, sort, limit, after, before }: State): Listing {
  return listing(
    `/api/albums${toSearch({ filter, q, sort, limit: limit || PAGE_SIZES[0], after, before })}`,
  );
}

/** For the routes that do not answer with a page. */
export async function fetchJson<Body>(url: string, init: RequestInit): Promise<Body> {
  const response = await fetch(url, init);
  if (!response.ok) {
    throw new HttpError(response, await response.text());
  }
  return response.json();
}

/** Undefined for a text with a syntax error, which the server's answer will describe. */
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
