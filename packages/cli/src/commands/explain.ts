import { parseQuery, type Query } from '@filterspec/core';
import { explain as explainQuery } from '@filterspec/knex';
import { readInFormat } from '../formats.js';
import { formatReport, type Report } from '../output/explanation.js';
import { print } from '../output/text.js';
import { printJson } from './refusal.js';
import { type Request, type RequestArguments, withRequest } from './request.js';

/** Runs `filterspec explain`. Throws what `withRequest` does. */
export function explain(...args: RequestArguments): Promise<void> {
  return withRequest(args, async (request) => {
    if (request.json) {
      await printJson(reportOn(request));
    } else {
      print(formatReport(await reportOn(request)));
    }
  });
}

async function reportOn(request: Request): Promise<Report> {
  const { source, resource, input, format } = request;
  const query = readQuery(request);
  const explanation = await explainQuery(source, resource, input, { format });
  return { query, ...explanation };
}

function readQuery({ resource, input, format }: Request): Query {
  if (format === undefined) {
    return parseQuery(input, { limits: resource.limits });
  }
  return readInFormat(format, input, resource);
}
