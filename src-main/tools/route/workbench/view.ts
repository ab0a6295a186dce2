// What the Routing view shows of a design. Its verdict and its figures are those of the report that an export would write.
import { compact, range } from '../../../base/collections.ts';
import { count, plural } from '../../../base/text.ts';
import { PER_NM } from '../../../base/units.ts';
import { hasSignalWiring } from '../../../db/routing.ts';
import type { DesignViolation, DesignViolationJson } from '../../../db/violation.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { methodText, wireText } from '../../../report/design/methods.ts';
import { routeReport } from '../report/json.ts';
import type { RouteReport } from '../report/json.ts';
import type { NetChange, RoutesView } from './model.ts';
import { sheetsOf } from './sheets.ts';
import { sizeOfWiring } from './stored-design.ts';
import type { CheckedRoutes } from './stored-design.ts';

const MAX_VIOLATIONS = 10_000;

function inModelUnits({ where, ...violation }: DesignViolationJson): DesignViolation {
  const [x0, y0, x1, y1] = where.map((length) => Math.round(length * PER_NM));
  const box: Rect = [x0, y0, x1, y1];
  return { ...violation, where: box.every(Number.isFinite) ? [box] : [] };
}

function methodWords(report: RouteReport): string {
  const { cuts, trimErrors } = report;
  const ofMasks =
    cuts === undefined ? trimErrors !== undefined && plural(trimErrors, 'trim error') : plural(cuts, 'cut pattern');
  return [methodText(report), ofMasks].filter(Boolean).join(', ');
}

export function routesView(
  routes: CheckedRoutes,
  misplaced: readonly DesignViolation[],
  changes: readonly NetChange[],
): RoutesView {
  const { settings, terms, outcome, isRouted, outOfDate, amend } = routes;
  const gds = { map: [], notes: [] };
  const report = amend(routeReport({ ...terms, outcome, masters: terms.masters.verdict, gds }));
  const { verdict, grounds, unchecked, nets, unrouted, vias, stitches, passes, doubled } = report;
  const { netNames } = terms.job.def;
  const routing = outcome.design.routing!;
  const open = new Set(report.violations.flatMap((one) => (['open', 'unrouted'].includes(one.rule) ? one.nets! : [])));
  const listed = [
    ...report.violations.slice(0, MAX_VIOLATIONS).map(inModelUnits),
    ...report.given.violations.map((one) => ({ ...inModelUnits(one), limit: 'given' as const })),
    ...(report.trimViolations ?? [])
      .slice(0, MAX_VIOLATIONS)
      .map((one) => ({ ...inModelUnits(one), limit: 'trim' as const })),
  ];
  return {
    settings,
    judgement: isRouted ? { verdict, grounds, unchecked } : undefined,
    misplaced: misplaced.length > 0 ? { count: misplaced.length, first: misplaced[0].message } : undefined,
    violations: isRouted ? listed : [],
    figures: {
      nets,
      unrouted,
      vias,
      stitches,
      passes,
      doubled,
      violations: report.violations.length,
      wire: wireText(report.wirelength),
      ofMethod: methodWords(report),
    },
    outOfDate,
    open: range(nets).filter((net) => open.has(netNames[net])),
    nets: range(nets).map((net) => {
      const own = [outcome.wiring.nets, outcome.fixed].flatMap((wiring) => wiring.get(net) ?? []);
      const hasWiring = hasSignalWiring(routing.nets[net]);
      return { ...sizeOfWiring(own), hasWiring, ...changes[net] };
    }),
    otherNets: routing.nets.slice(nets).map(({ name }) => name),
    sheets: sheetsOf(routing, outcome.masks),
    notes: compact([
      ...outcome.notes,
      report.violations.length > MAX_VIOLATIONS &&
        `Only the first ${count(MAX_VIOLATIONS)} violations are marked. An export lists all.`,
    ]),
  };
}
