import { isSameName } from '../caller/tokens.js';
import { readRiskyViews } from '../run/risky-views.js';
import type { Site } from './site.js';

/** Warns of a view on which the engine loses conditions, since only `paginate` can prevent that. */
export async function checkView({ inspection, origin, resource }: Site): Promise<void> {
  const views = await readRiskyViews(inspection.session, resource.schema);
  if (views.some((view) => isSameName(origin.path?.name, view))) {
    inspection.findings.fail({
      kind: 'risky-view',
      table: origin.label,
      fields: [],
      message: 'SQLite loses conditions on this view, a union with a right or a full join.',
      fix: 'Write that join as a LEFT JOIN, or give the view a LIMIT -1.',
    });
  }
}
