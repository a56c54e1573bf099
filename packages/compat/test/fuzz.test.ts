import { formats } from '@filterspec/compat';
import { evaluate, FilterError, parseFilter, printQuery } from '@filterspec/core';
import fc from 'fast-check';
import qs from 'qs';
import { describe, expect, test } from 'vitest';
import { SAMPLES } from './generators/index.js';
import { mutations } from './generators/mutations.js';
import { idsOf, NOW, people, ROWS } from './people.js';

const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.RUNS ?? 3000);

describe.each(Object.keys(formats))('%s', (name) => {
  const format = formats[name]();
  const ask = (input) => evaluate(ROWS, people, input, { format, now: NOW });

  /** The native text of what the reader gave must be a valid request for the same rows. */
  function checkConversion(input) {
    const rows = ask(input);
    const { query } = format.read(input, { resource: people, limits: people.limits, now: NOW });
    if (query.filter !== undefined) {
      parseFilter(query.filter);
    }
    expect(evaluate(ROWS, people, printQuery(query), { now: NOW }).data).toEqual(
      rows.data ?? rows.results,
    );
  }

  test('a valid request means the same printed, and parsed by qs', () => {
    const property = fc.property(SAMPLES[name], ({ params }) => {
      const text = String(new URLSearchParams(params));
      checkConversion(text);
      expect(idsOf(ask(qs.parse(text)))).toEqual(idsOf(ask(text)));
    });
    fc.assert(property, { seed, numRuns: numRuns / 10 });
  });

  test('a damaged request gives rows or a FilterError', () => {
    const outcomes = { accepted: 0, refused: 0 };
    const property = fc.property(mutations(name), fc.boolean(), (pairs, nested) => {
      const search = new URLSearchParams(pairs);
      const input = nested ? qs.parse(String(search)) : search;
      try {
        ask(input);
      } catch (error) {
        if (!(error instanceof FilterError)) {
          throw error;
        }
        const longest = Math.max(...pairs.map(([, value]) => value.length));
        for (const { span } of error.errors) {
          expect(span.start).toBeLessThanOrEqual(span.end);
          if (!nested) {
            expect(span.end).toBeLessThanOrEqual(longest);
          }
        }
        outcomes.refused++;
        return;
      }
      checkConversion(input);
      outcomes.accepted++;
    });
    fc.assert(property, { seed, numRuns });
    expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(numRuns / 50);
  });
});
