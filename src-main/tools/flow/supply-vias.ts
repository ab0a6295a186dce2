// Finds the supply vias that two masks cannot print, and thins them.
import { groupBy, maxOf, range } from '../../base/collections.ts';
import { toNm } from '../../base/units.ts';
import type { Shape } from '../../db/cell.ts';
import type { Rules } from '../../db/rules.ts';
import type { Technology } from '../../db/technology.ts';
import { specialVias, withSpecialVias } from '../../formats/def/special-vias.ts';
import type { ViaStatement } from '../../formats/def/special-vias.ts';
import type { WiredDef } from '../../formats/def/stated-wiring.ts';
import { around, centreOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { crowdingOf, thinned } from './engine/thinning.ts';
import type { SupplyVias } from './model.ts';

interface Cut {
  rect: Rect;
  statement: ViaStatement;
  copy: number;
}

/** All cuts that stay share this mask, which leaves the other to the signal vias beside a rail. */
const SUPPLY_MASK = 1;

/** The DEF, thinned if that is allowed. The vias' metal stays as it is, and no cut moves. */
export function supplyVias(
  def: WiredDef,
  technology: Technology,
  rules: Rules,
  mayThin: boolean,
): { bytes: Buffer; figures: SupplyVias } {
  const { layer } = rules.via;
  const cuts = specialVias(def, technology, layer).flatMap((statement) =>
    statement.copies.flatMap((shapes, copy) =>
      shapes.flatMap((shape) => (shape.layer === layer ? shape.rects.map((rect) => ({ rect, statement, copy })) : [])),
    ),
  );
  const centres = cuts.map(({ rect }) => centreOf(rect));
  const { graph, dense, pitch } = crowdingOf(centres, rules.via);
  const given = { layer, before: cuts.length, tooDense: dense.length, pitch: pitch && Number(toNm(pitch).toFixed(2)) };
  const crowded = new Set(dense.map((cut) => cuts[cut].statement));
  const changed = new Set([...crowded].filter((statement) => mayThin && canRewrite(statement, def.unit)));
  if (changed.size === 0)
    return { bytes: def.bytes, figures: { ...given, after: cuts.length, thinned: false, resistanceFactor: 1 } };

  const contactOf = contactFinder(def, rules);
  const contacts = cuts.map((cut) => (changed.has(cut.statement) ? contactOf(cut) : undefined));
  const kept = thinned(graph, contacts);
  const staying = groupBy(
    cuts.filter((_, i) => kept.has(i)),
    ({ statement }) => statement,
  );
  const shapesOf = (statement: ViaStatement): Shape[] => [
    ...statement.copies.flat().filter((shape) => shape.layer !== layer),
    ...staying.get(statement)!.map(({ rect }) => ({ layer, rects: [rect], mask: SUPPLY_MASK })),
  ];
  const changes = new Map([...changed].map((statement) => [statement, shapesOf(statement)]));
  const byContact = [...groupBy(range(cuts.length), (cut) => contacts[cut]).values()];
  const factor = maxOf(byContact, (own) => own.length / own.filter((cut) => kept.has(cut)).length);
  return {
    bytes: withSpecialVias(def, technology, changes, `${layer}_THINNED`),
    figures: { ...given, after: kept.size, thinned: true, resistanceFactor: Number(factor.toFixed(2)) },
  };
}

/** A via of rectangles has them in whole database units. */
const canRewrite = ({ copies }: ViaStatement, unit: number): boolean =>
  copies.flat().every(({ rects, slanted }) => !slanted && rects.flat().every((length) => length % unit === 0));

/** Names what a cut joins: the supply wires below and above it, or else the metal of its own via. */
function contactFinder({ design }: WiredDef, { pins, access }: Rules): (cut: Cut) => string {
  const special = design.routing!.nets.flatMap(({ wires }) => wires.filter((wire) => wire.special));
  const indices = [pins, access].map(
    ({ layer }) => new RectIndex(special.flatMap((wire) => (wire.layer === layer ? [wire.rect] : []))),
  );
  return ({ rect, statement, copy }) => {
    const wires = indices.map((index) => Math.min(...index.touching(around(centreOf(rect), 0))));
    return `${statement.span[0]} ${wires.every(Number.isFinite) ? wires.join() : copy}`;
  };
}
