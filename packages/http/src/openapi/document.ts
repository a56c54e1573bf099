import type { Resource } from '@filterspec/core';
import { claimName } from '../claim-name.js';
import { describeResources } from '../describe.js';
import type { ResourceDescription } from '../description.js';
import { PROBLEM_TYPE } from '../problem.js';
import { parametersOf } from './parameters.js';
import { pageSchema, ref, rowSchema, type Schema, SHARED_SCHEMAS } from './schemas.js';

/** What `openApi` needs besides the resources. */
export interface OpenApiOptions {
  /** The document's `info`, which OpenAPI requires. */
  readonly info: {
    /** The API's name. */
    readonly title: string;
    /** The version of the API, not of OpenAPI. */
    readonly version: string;
    /** An introduction, in CommonMark. */
    readonly description?: string;
  };
  /** The URLs that the paths are relative to. Default: none, which OpenAPI reads as `/`. */
  readonly servers?: readonly { readonly url: string; readonly description?: string }[];
  /** Whether each resource also has `POST /name/query`. Default: true. */
  readonly post?: boolean;
}

/** An OpenAPI document as plain JSON. It is a copy, which the caller may edit. */
export type OpenApiDocument = Omit<OpenApiOptions, 'post'> & {
  /** The version of OpenAPI. */
  readonly openapi: '3.1.0';
  /** The operations, by path. */
  readonly paths: Record<string, Schema>;
  /** The schemas of rows, pages and problems, which the operations refer to. */
  readonly components: { readonly schemas: Record<string, Schema> };
};

/**
 * An OpenAPI 3.1 document with `GET /name` and `POST /name/query` for each resource.
 *
 * @throws `TypeError` without the option `info`, or unless it is given an object of resources.
 *
 * @example
 * ```ts
 * import { defineResource } from '@filterspec/core';
 * import { openApi } from '@filterspec/http';
 *
 * const tracks = defineResource({ table: 'track', fields: { id: 'integer', name: 'string' } });
 *
 * const { paths } = openApi({ tracks }, { info: { title: 'Music', version: '1.0.0' } });
 * console.log(Object.keys(paths).join(', ')); // /tracks, /tracks/query
 * ```
 */
export function openApi(
  resources: Readonly<Record<string, Resource>>,
  options: OpenApiOptions,
): OpenApiDocument {
  if (options?.info === undefined) {
    throw new TypeError('openApi needs the option "info", with a title and a version.');
  }
  const { post = true, ...header } = options;
  const description = describeResources(resources);
  const taken = new Set(Object.keys(SHARED_SCHEMAS));
  const ids = claimIds(Object.keys(description.resources), taken);
  const rowOf = (name: string): Schema => ref(ids.get(name) as string);
  const schemas = Object.entries(SHARED_SCHEMAS);
  const paths: Record<string, Schema> = {};

  for (const [name, resource] of Object.entries(description.resources)) {
    const id = ids.get(name) as string;
    schemas.push([id, rowSchema(resource, rowOf)]);
    if (!description.roots.includes(name)) {
      continue;
    }
    const pageId = claimName(`${id}Page`, taken);
    schemas.push([pageId, pageSchema(resource, rowOf(name))]);
    const path = `/${encodeURIComponent(name)}`;
    const common = { tags: [name], summary: `List ${name}` };
    paths[path] = {
      get: { operationId: `list_${id}`, ...common, ...getOperation(resource, ref(pageId)) },
    };
    if (post) {
      paths[`${path}/query`] = {
        post: { operationId: `query_${id}`, ...common, ...postOperation(resource, ref(pageId)) },
      };
    }
  }
  // A copy, so that the caller can edit it without changing the shared schemas.
  return structuredClone({
    openapi: '3.1.0',
    ...header,
    paths,
    components: { schemas: Object.fromEntries(schemas) },
  });
}

/** An id for each resource. OpenAPI allows a component only letters, digits, `_`, `.` and `-`. */
function claimIds(names: readonly string[], taken: Set<string>): Map<string, string> {
  const ids = new Map<string, string>();
  for (const name of names) {
    const wanted = name.replace(/[^\w.-]/g, '_');
    ids.set(name, claimName(wanted, taken));
  }
  return ids;
}

function getOperation(resource: ResourceDescription, page: Schema): Schema {
  const link = {
    description: 'The `next` and `prev` pages, as in RFC 8288.',
    schema: { type: 'string' },
  };
  return {
    parameters: parametersOf(resource).map((parameter) => ({ ...parameter, in: 'query' })),
    responses: responses(page, { headers: { Link: link } }),
  };
}

function postOperation(resource: ResourceDescription, page: Schema): Schema {
  const properties: Record<string, Schema> = {};
  for (const { name, description, schema } of parametersOf(resource)) {
    // In a body, a condition may be in the JSON form as well as text.
    const isCondition = name === 'filter' || name === 'having';
    const bodySchema = isCondition ? ref('Filter') : schema;
    properties[name] = { ...bodySchema, description };
  }
  const schema = { type: 'object', properties };
  return {
    requestBody: { required: true, content: { 'application/json': { schema } } },
    responses: responses(page),
  };
}

function responses(page: Schema, successExtras: Schema = {}): Schema {
  return {
    200: {
      description: 'A page.',
      ...successExtras,
      content: { 'application/json': { schema: page } },
    },
    400: {
      description: 'The request was refused.',
      content: { [PROBLEM_TYPE]: { schema: ref('Problem') } },
    },
  };
}
