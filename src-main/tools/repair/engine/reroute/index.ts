// The `reroute` cure: a cell's contacts and wires are drawn again, inside its outline and over its own devices.
import { sum, unique } from '../../../../base/collections.ts';
import { plural } from '../../../../base/text.ts';
import { validHitPoints } from '../../../../db/access.ts';
import type { CellAccess } from '../../../../db/access.ts';
import type { Box } from '../../../../db/edit.ts';
import { ruleLayers } from '../../../../db/rules.ts';
import { grow, heightOf, widthOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { runsOf, subtract } from '../../../../geometry/region.ts';
import type { CellRepair, BeforeAndAfter, Cure, Redraw, RerouteInput } from '../../model.ts';
import { CellUnderRepair } from '../cell-under-repair.ts';
import { exposedBy } from '../cut.ts';
import { outlineOf } from '../limits.ts';
import { spreadForMasks } from '../mask-errors.ts';
import { conductorsOf } from './conductors.ts';
import { DesignRules } from './design-rules.ts';
import { Judge } from './judge.ts';
import { MaskSearch } from './mask-search.ts';
import { CONTACT, isRedrawn, JUMPER, jumpersOf, METAL, rectsAt } from './model.ts';
import type { Net, Route } from './model.ts';
import { netsOf } from './nets.ts';
import { CellSearch } from './search.ts';
import type { SearchResult } from './search.ts';
import type { Selection } from './select.ts';

/** The cell with no conflict and with access, or the reason why it resists. */
export function rerouteCell(input: RerouteInput): CellRepair | string {
  const { cell, underlayers, mayCut } = input;
  const underRepair = new CellUnderRepair(input);
  const rules = new DesignRules(underRepair, Object.values(underlayers.contactRules));
  const conductors = conductorsOf(underlayers, ruleLayers(input.rules));
  const nets = netsOf(underRepair, underlayers, conductors, rules);
  const judge = new Judge(underRepair, underlayers, nets);
  const problem = { nets, rules, conductors, underlayers, outline: outlineOf(input, underRepair.layer) };
  const cutRoom = grow([0, 0, cell.width, cell.height], -rules.cutSpacing / 2);
  const room = mayCut ? cutRoom : undefined;
  const result = new CellSearch(problem, judge, room).run(!!input.maskErrors);
  if (!result.found) return reasonOf(result);

  const { printer, start } = underRepair;
  const found = printer ? new MaskSearch(problem, judge, printer, room).run(result.found) : result.found;
  const { routes } = found;
  const before = start.conflicts;
  const redrawn = nets.filter(({ index }) => isRedrawn(routes[index]));
  let cured = { state: underRepair.stateOf(judge.boxesOf(found)), cures: curesOf(found, nets, redrawn, before) };
  if (printer && input.maySpread) {
    const contacts = routes.flatMap((route) => rectsAt(route, CONTACT));
    const isHarmless = (boxes: Box[]): boolean => judge.objectionsTo(found, boxes).length === 0;
    cured = spreadForMasks(underRepair, printer, cured, { contacts, isHarmless });
  }
  const edit = judge.editOf(found, cured.state.boxes);
  const maskErrors: BeforeAndAfter | undefined = printer && [
    input.maskErrors?.[0] ?? printer.errorCount(start),
    printer.errorCount(cured.state),
  ];
  const repair = { before, after: 0, cures: cured.cures, edit, maskErrors };
  if (redrawn.length === 0) return repair;
  const change = (measure: (route: Route) => number): BeforeAndAfter => [
    sum(nets.map(({ drawn }) => measure(drawn))),
    sum(routes.map(measure)),
  ];
  const hitPointsOf = ({ pins }: CellAccess): number => sum(pins.map(validHitPoints));
  const redraw: Redraw = {
    nets: unique(redrawn.map(({ name }) => name)),
    wireLength: change(wireLengthOf),
    jumpers: change(jumpersOf),
    contacts: change((route) => rectsAt(route, CONTACT).length),
    hitPoints: [hitPointsOf(judge.accessBefore()), hitPointsOf(judge.accessAfter(edit))],
  };
  return { ...repair, redraw };
}

/** The search is not exhaustive, so it never says that there is no way. */
function reasonOf({ fewest, objection }: Exclude<SearchResult, { found: Selection }>): string {
  const cause = objection
    ? `the checker refused each layout that it found (${objection})`
    : `its best layout left ${plural(fewest, 'violation')}`;
  return `the search ran out of tries: ${cause}. A legal layout may still exist`;
}

const lengthOf = (rects: readonly Rect[]): number =>
  sum(runsOf(rects).map((rect) => Math.max(widthOf(rect), heightOf(rect))));

function wireLengthOf(route: Route): number {
  const straps = route.flatMap((feature) => feature.straps);
  return lengthOf(subtract(rectsAt(route, METAL), straps)) + (straps.length > 0 ? 0 : lengthOf(rectsAt(route, JUMPER)));
}

/** The cures are found together, so the first stands for all the conflicts that go. */
function curesOf({ routes, cuts }: Selection, nets: readonly Net[], redrawn: readonly Net[], cured: number): Cure[] {
  const where = redrawn.flatMap(({ index, drawn }) =>
    ([METAL, JUMPER] as const).flatMap((level) => subtract(rectsAt(routes[index], level), rectsAt(drawn, level))),
  );
  const reroute = {
    kind: 'reroute' as const,
    features: unique(redrawn.map(({ name }) => name)),
    cost: lengthOf(where),
    where,
  };
  const metal = routes.flatMap((route) => rectsAt(route, METAL));
  const merges = cuts.map(({ pair: { a, b }, rects }) => ({
    kind: 'cut' as const,
    features: [nets[a.net].name, nets[b.net].name],
    cost: sum(rects.map((cut) => exposedBy(cut, metal))),
    where: rects,
  }));
  return [...(redrawn.length > 0 ? [reroute] : []), ...merges].map((cure, i) => ({
    ...cure,
    cured: i === 0 ? cured : 0,
  }));
}
