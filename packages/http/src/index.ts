export { describeResource, describeResources } from './describe.js';
export type * from './description.js';
export { fastifyHandler } from './fastify-handler.js';
export { fetchHandler } from './fetch-handler.js';
export { nodeHandler } from './node-handler.js';
export { type OpenApiDocument, type OpenApiOptions, openApi } from './openapi/document.js';
export { type Problem, toProblem } from './problem.js';
export { type HandlerOptions, type Incoming, type Reply, respond } from './respond.js';
