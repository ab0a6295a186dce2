// What the Routing view shows of a design. Its verdict and its figures are those of the report that an export would write.
import { range, sum } from '../../../base/collections.ts';
import { PER_NM } from '../../../base/units.ts';
import { wireLengthOf } from '../../../db/net-wiring.ts';
import { hasSignalWiring } from '../../../db/routing.ts';
import type { DesignViolation, DesignViolationJson } from '../../../db/violation.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { routeReport } from '../report/json.ts';
import type { RoutesView } from './model.ts';
import { sheetsOf } from './sheets.ts';
import type { CheckedRoutes } from './stored-design.ts';

const MAX_VIOLATIONS = 10_000;

function inModelUnits({ where, ...violation }: DesignViolationJson): DesignViolation {
  const [x0, y0, x1, y1] = where.map((length) => Math.round(length * PER_NM));
  const box: Rect = [x0, y0, x1, y1];
  return { ...violation, where: box.every(Number.isFinite) ? [box] : [] };
}

export function routesView(routes: CheckedRoutes, misplaced: readonly DesignViolation[]): RoutesView {
  const { settings, terms, outcome, isRouted, outOfDate, amend } = routes;
  const gds = { map: [], notes: [] };
  const report = amend(routeReport({ ...terms, outcome, masters: terms.masters.verdict, gds }));
  const { verdict, grounds, unchecked, nets, unrouted, wirelength, vias, conflicts, stitches, passes, doubled } =
    report;
  const { netNames } = terms.job.def;
  const routing = outcome.design.routing!;
  const open = new Set(report.violations.flatMap((one) => (['open', 'unrouted'].includes(one.rule) ? one.nets! : [])));
  const listed = [
    ...report.violations.slice(0, MAX_VIOLATIONS).map(inModelUnits),
    ...report.given.violations.map((one) => ({ ...inModelUnits(one), isGiven: true as const })),
  ];
  return {
    settings,
    judgement: isRouted ? { verdict, grounds, unchecked } : undefined,
    misplaced: misplaced.length > 0 ? { count: misplaced.length, first: misplaced[0].message } : undefined,
    violations: isRouted ? listed : [],
    figures: {
      nets,
      unrouted,
      wirelength: wirelength * PER_NM,
      vias,
      conflicts,
      stitches,
      passes,
      doubled,
      violations: report.violations.length,
    },
    outOfDate,
    open: range(nets).filter((net) => open.has(netNames[net])),
    nets: range(nets).map((net) => {
      const own = [outcome.wiring.nets, outcome.fixed].flatMap((wiring) => wiring.get(net) ?? []);
      const hasWiring = hasSignalWiring(routing.nets[net]);
      return { length: sum(own.map(wireLengthOf)), vias: sum(own.map((wiring) => wiring.vias.length)), hasWiring };
    }),
    otherNets: routing.nets.slice(nets).map(({ name }) => name),
    sheets: sheetsOf(routing),
    notes: outcome.notes,
  };
}
