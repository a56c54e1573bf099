// Valid inputs for the languages that the property suite does not generate. All are about books.
import type { FormatName } from '@filterspec/compat';

/** For `matches`. */
export const PATTERNS = [
  'a.*',
  '[a-zé]+',
  '(a|A|b){1,2} ?',
  '\\p{Lu}\\P{L}*',
  '.*[^a\\-\\]]b?',
  '(ab|😀)*\\n?',
  '.{2,}',
  '\\.|[$]|',
];

/** SQL/JSON predicates, for `pathmatches`. */
export const PATH_TESTS = [
  '$.a > 1',
  'strict $.items[0 to last] == "a" || !(exists($."first name"))',
  'lax $.**.b starts with "a" && $.items.size() >= 1.5',
  '($.*.type() != "null")',
];

/** SQL/JSON paths, for `pathexists`. */
export const PATHS = [
  '$.a',
  'strict $.items[*] ? (@ > -1 && @ <> null)',
  'lax $.*[last].b',
  '$.** ? (exists(@.a ? (@ == true)))',
];

/** For `search`. */
export const SEARCHES = [
  'a b',
  '"a ab" or -z',
  'тест -"é b" OR 10',
  'a.b@c.de http://a.b/c?d 1.5e3',
];

/** Query strings without their percent-encoding, with a line for each parameter. */
const FORMAT_REQUESTS: Readonly<Record<FormatName, readonly string[]>> = {
  filter_param: [
    'filter=pages gt 2 and (title co "a" or not notes pr)\nsort=-price\nlimit=3',
    "filter=author.name ne (null) or soldAt le '2024-03-10T07:00:00Z'\ntz=Europe/Oslo",
    "filter=not (reviews.stars ge 1.5 and reviews.comment sw 'o\\'a') and inPrint eq true",
    "filter=author.born lt '2024-03-10' and price ne 0.99 and title ew 'b'",
  ],
  whereable: [
    "filter=pages gte 2 AND (title = 'a' or price <> 0.99)\nselect=id,title",
    'filter=status in (draft, published) or soldAt between 2024-03-10 AND 2024-11-03\ncount=true',
    'filter=inPrint = true and serial < 3 or notes ne "a b"',
  ],
  queryfy: [
    'filter=pages>=2&&(title=~"%a%"||price!=0.99)\norder=title,pages-\nlimit=3\noffset=1',
    "filter=notes is not nil||soldAt<'2024-03-10'&&inPrint=true",
    'filter=title NOT LIKE "a_"&&serial<3',
  ],
  rquery: [
    'where={"pages":{"$gt":"2"},"notes":{"$exists":"1"}}\norder=["title DESC"]\nskip=1\ncount=1',
    'where={"title":{"$regex":"^a(b|\\\\d)*$"}}\ninclude=["reviews"]',
    'where={"status":{"$in":["draft",null]}}\nor={"title":{"$like":"%a%"},"author.name":null}',
    'where={"pages":{"$nin":"(1,2,3)"},"soldAt":{"$lte":"2024-03-10"},"reviews.stars":1.5}\nlimit=4',
  ],
  restful_query: [
    'query[pages][gteq]=2\nquery[title][like]=a\nquery[join]=or\nquery[_sort][]=price-down',
    'query[soldAt][lt]=last friday at 5pm\nquery[notes][not]=:nil\ntz=Asia/Tokyo',
    'query[status][notin]=draft,published\nquery[inPrint][is not]=:true\nquery[addedAt][gt]=2 weeks ago',
    'query[reviews.stars][neq]=1.5\nquery[author.born][lteq]=2024-03-10',
  ],
  filterparams: [
    'filter[param][pages][gt][p]=2\nfilter[param][title][like][q]=%a%\nfilter[binding]=!p | (q&p)\nfilter[order]=desc(price)',
    'filter[param][soldAt][between]=2024-03-10,2024-11-03\nfilter[param][notes][is]=not null',
    'filter[param][status][in]=draft,published\nfilter[param][pages][multipleOf]=2',
    'filter[param][reviews.stars][le]=1.5\nfilter[param][inPrint]=true',
  ],
  scim: [
    'filter=pages gt 2 and (title co "a" or not (notes pr))\nsortBy=title\nsortOrder=descending\nstartIndex=2\ncount=3',
    'filter=reviews[stars ge 1.5 and comment sw "a"] or author.name eq null\nattributes=title',
    'filter=soldAt le "2024-03-10T07:00:00Z" and inPrint ne true or tags eq "a" or meta.a ew "b"',
  ],
  rsql: [
    'filter=pages=gt=2;(title==*a*,price!=0.99)\ninclude=author',
    'filter=status=out=(draft,"in review"),soldAt=le=2024-03-10\nsort=-title',
    "filter=tags=in=(a,'b') or reviews.stars>=1.5 and inPrint==true;meta.a==1",
  ],
  odata: [
    "$filter=pages gt 2 and (contains(title,'a') or not (price eq 0.99))\n$top=3\n$skip=1\n$count=true",
    "$filter=reviews/any(r:r/stars ge 1.5 and r/comment ne null) or labels/all(l:startswith(l/name,'a') eq false)",
    "$filter=status in ('draft','published') and inPrint or 2024-03-10T07:00:00Z lt soldAt\n$select=id,author/name",
    "$filter=author/born le 2024-03-10 or tags/any(t:t eq 'a')\n$orderby=reviews/$count desc,title",
  ],
};

/** One parameter of a request. */
export type Pair = [name: string, value: string];

function toPair(line: string): Pair {
  const equals = line.indexOf('=');
  return [line.slice(0, equals), line.slice(equals + 1)];
}

/** Valid requests in one format, each as a list of its parameters. */
export function requestsIn(format: FormatName): Pair[][] {
  return FORMAT_REQUESTS[format].map((request) => request.split('\n').map(toPair));
}
