import type { Field, Relation, Resource } from '@filterspec/core';
import { checkResource, TRUE } from '@filterspec/core/backend';
import { asDeclared, type Location } from '../lower/location.js';
import type { Session } from '../run/session.js';
import { withRows } from '../run/source.js';
import { checkFields } from './fields.js';
import { applyGuard } from './guard.js';
import { Inspection } from './inspection.js';
import { checkKey, hasSoundKey } from './key.js';
import { labelOf, pathOf } from './names.js';
import { openSource, openTable } from './open-site.js';
import type { CheckOptions } from './options.js';
import { Fault, Prober } from './probe.js';
import { checkRelation } from './relation.js';
import type { CheckReport } from './report.js';
import { planOver, type Site } from './site.js';
import { adviseDefaultSort, adviseOtherSorts } from './sort-indexes.js';
import { checkStoredForms } from './stored-forms.js';
import { checkValues } from './values.js';
import { checkView } from './views.js';

/** A site, and the steps along relations by which it was first reached. */
interface Visit {
  readonly site: Site;
  readonly steps: readonly string[];
  /** Its key need only tell apart the rows that agree in these fields. */
  readonly within: readonly Field[];
}

/**
 * Checks what a resource claims against the session's database, and then the resources that its
 * relations lead to. It only reads, and leaves a transaction that the session is in usable.
 *
 * @throws Rejects with `TypeError` for a mistake in a guard or a relation, and for a query whose
 * rows it cannot work out. A lost connection or a timeout rejects with the driver's error.
 */
export async function runCheck(
  session: Session,
  resource: Resource,
  { context, related = true }: CheckOptions = {},
): Promise<CheckReport> {
  checkResource(resource);
  const inspection = new Inspection(session, await Prober.on(session), context);
  const root = await openSource(inspection, resource);
  if (root !== undefined) {
    await prepare(root);
    await leaveOutRepeats(root);
    await new Tour(root, related).run();
  }
  return inspection.findings.report();
}

async function prepare(site: Site): Promise<void> {
  await checkView(site);
  await checkFields(site);
  await applyGuard(site);
}

/** A join in the source can give a row twice. `paginate` shows it once, so it is no duplicate. */
async function leaveOutRepeats(root: Site): Promise<void> {
  if (!hasSoundKey(root)) {
    return;
  }
  const { session, prober } = root.inspection;
  const everyRow = { ...planOver(root.resource, root.guard ?? TRUE), count: true };
  const found = await prober.attempt(() => withRows(session, everyRow));
  // What fails here fails again when the values are counted, and is reported there.
  if (!(found instanceof Fault)) {
    root.session = found;
  }
}

/**
 * A model makes a hidden relation of each association that is not listed, even if its columns have
 * no known type. A guard that uses such a one has failed by now.
 */
function isInUse(relation: Relation): boolean {
  if (!relation.hidden) {
    return true;
  }
  try {
    relation.join();
    return true;
  } catch {
    return false;
  }
}

/** A join on several columns, such as a tenant and an id, never mixes the rows of two tenants. */
function sharedFields(target: Site, relation: Relation): Field[] {
  const { on, link } = relation.join();
  const joined = (link?.on ?? on).map(([, field]) => field);
  if (joined.length === 1) {
    return [];
  }
  return joined.filter((field) => target.column(field.column) && !target.broken.has(field));
}

/** Goes along the relations, nearest first, and visits each resource once for each of its tables. */
class Tour {
  private readonly visits: Visit[];
  /** By resource, and then by table and `baseQuery`. */
  private readonly sites = new Map<Resource, Map<string, Site>>();

  constructor(
    private readonly root: Site,
    private readonly visitsRelated: boolean,
  ) {
    this.visits = [{ site: root, steps: [], within: [] }];
    const { label, queryText } = root.origin;
    this.sitesOf(root.resource).set(JSON.stringify([label, queryText]), root);
  }

  async run(): Promise<void> {
    // The list grows as relations lead on.
    for (const visit of this.visits) {
      await this.visit(visit);
    }
  }

  private async visit(visit: Visit): Promise<void> {
    const { site } = visit;
    const rows = await checkValues(site);
    if (rows !== undefined) {
      await checkStoredForms(site, site === this.root);
      await checkKey(site, visit.within);
    }
    // A request sorts only the rows that it starts from.
    if (site === this.root) {
      adviseDefaultSort(site);
      adviseOtherSorts(site, rows ?? 0);
    }
    for (const relation of [...site.resource.relations.values()].filter(isInUse)) {
      const locate = site.session.locate ?? asDeclared;
      const location = locate({ relation, join: relation.join(), guard: TRUE });
      const target = await this.arrive(visit, relation, location);
      if (target !== undefined) {
        await checkRelation({ owner: site, relation, location, target });
      }
    }
  }

  /** The site that a relation leads to, or undefined if its rows cannot be read. */
  private async arrive(
    { site: owner, steps }: Visit,
    relation: Relation,
    { table, locate }: Location,
  ): Promise<Site | undefined> {
    const { inspection } = owner;
    const { target } = relation.join();
    const label = labelOf(pathOf(inspection.session, table));
    const place = JSON.stringify([label, table.baseQuery?.()]);
    const known = this.sitesOf(target).get(place);
    if (known !== undefined) {
      return known;
    }
    const claimant = { table: owner.origin.label, relation: relation.name };
    const site = await openTable(inspection, target, table, locate, claimant);
    if (site === undefined) {
      return undefined;
    }
    this.sitesOf(target).set(place, site);
    await prepare(site);

    // A function that defines its resource anew at each call makes a cycle without an end.
    const step = JSON.stringify([claimant, label, [...target.fields.keys()]]);
    if (this.visitsRelated && !steps.includes(step)) {
      this.visits.push({ site, steps: [...steps, step], within: sharedFields(site, relation) });
    }
    return site;
  }

  private sitesOf(resource: Resource): Map<string, Site> {
    const sites = this.sites.get(resource) ?? new Map<string, Site>();
    this.sites.set(resource, sites);
    return sites;
  }
}
