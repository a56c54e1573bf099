import type { Resource } from '@filterspec/core';
import { claimName } from '../claim-name.js';
import { describeResources } from '../describe.js';
import type { ResourceDescription } from '../description.js';
import { PROBLEM_TYPE } from '../problem.js';
import { parametersOf } from './parameters.js';
import { pageSchema, ref, rowSchema, type Schema, SHARED_SCHEMAS } from './schemas.js';

export interface OpenApiOptions {
  readonly info: {
    readonly title: string;
    readonly version: string;
    readonly description?: string;
  };
  readonly servers?: readonly { readonly url: string; readonly description?: string }[];
  /** Whether each resource also has `POST /name/query`. Default: true. */
  readonly post?: boolean;
}

export type OpenApiDocument = Omit<OpenApiOptions, 'post'> & {
  readonly openapi: '3.1.0';
  readonly paths: Record<string, Schema>;
  readonly components: { readonly schemas: Record<string, Schema> };
};

/** An OpenAPI 3.1 document with `GET /name` and `POST /name/query` for each resource. */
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
  // Components and operations may have only these characters in their names.
  const ids = new Map(
    Object.keys(description.resources).map((name) => [
      name,
      claimName(name.replace(/[^\w.-]/g, '_'), taken),
    ]),
  );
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
    if (!post) {
      continue;
    }
    paths[`${path}/query`] = {
      post: { operationId: `query_${id}`, ...common, ...postOperation(resource, ref(pageId)) },
    };
  }
  // A copy, so that the caller can edit it without changing the shared schemas.
  return structuredClone({
    openapi: '3.1.0',
    ...header,
    paths,
    components: { schemas: Object.fromEntries(schemas) },
  });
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
  const properties = parametersOf(resource).map(({ name, description, schema }) => [
    name,
    { ...(name === 'filter' || name === 'having' ? ref('Filter') : schema), description },
  ]);
  const schema = { type: 'object', properties: Object.fromEntries(properties) };
  return {
    requestBody: { required: true, content: { 'application/json': { schema } } },
    responses: responses(page),
  };
}

function responses(page: Schema, more: Schema = {}): Schema {
  return {
    200: { description: 'A page.', ...more, content: { 'application/json': { schema: page } } },
    400: {
      description: 'The request was refused.',
      content: { [PROBLEM_TYPE]: { schema: ref('Problem') } },
    },
  };
}
