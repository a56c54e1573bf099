import { isParam, joinUrl, nameOf, splitUrl } from './url.js';

interface Post {
  readonly url: string;
  /** JSON text. */
  readonly body: string;
}

/**
 * The POST that asks the same as a GET of this path and these pairs. A server reads filterspec's
 * parameters only from the body of a POST, so all of them move there, the base URL's included.
 */
export function toPost(path: string, pairs: string[], postUrl: string | URL | undefined): Post {
  const params = pairs.filter(isParam);
  const body: Record<string, string[]> = {};
  for (const [name, value] of new URLSearchParams(params.join('&'))) {
    body[name] = [...(body[name] ?? []), value];
  }

  // The application's parameters stay in the URL, unless `postUrl` has one of the same name.
  const target = splitUrl(String(postUrl ?? defaultPostPath(path)));
  const targetNames = target.pairs.map(nameOf);
  const carried = pairs.filter((pair) => !isParam(pair) && !targetNames.includes(nameOf(pair)));
  return { url: joinUrl(target.path, [...carried, ...target.pairs]), body: JSON.stringify(body) };
}

function defaultPostPath(path: string): string {
  // An empty path is relative to the page, and `/query` would start from the site's root.
  if (path === '') {
    return 'query';
  }
  return path.replace(/\/?$/, '/query');
}
