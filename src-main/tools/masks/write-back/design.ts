// Writes what a layer's masks print back into the design's DEF. The result is read again and compared with the masks.
import { groupBy, range } from '../../../base/collections.ts';
import { at, plural } from '../../../base/text.ts';
import type { Design } from '../../../db/design.ts';
import type { Library } from '../../../db/library.ts';
import type { Sheet } from '../../../db/masks.ts';
import { NO_WIRING } from '../../../db/net-wiring.ts';
import type { NetWiring } from '../../../db/net-wiring.ts';
import { pinShapes } from '../../../db/pin-shapes.ts';
import { drawnBy } from '../../../db/routing.ts';
import type { Wire } from '../../../db/routing.ts';
import { layersByName } from '../../../db/technology.ts';
import type { Layer } from '../../../db/technology.ts';
import { readDef } from '../../../formats/def/read.ts';
import { specialMaskEdits, specialShapeEdits } from '../../../formats/def/special-masks.ts';
import { withStatedWiring } from '../../../formats/def/stated-wiring.ts';
import type { WiredDef } from '../../../formats/def/stated-wiring.ts';
import { writeWiring } from '../../../formats/def/write-wiring.ts';
import type { WiringChanges } from '../../../formats/def/write-wiring.ts';
import type { Source } from '../../../formats/source.ts';
import type { Edit } from '../../../formats/splice.ts';
import { centreOf, sharedLength } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder, touchingRects } from '../../../geometry/rect-index.ts';
import { intersect, subtract } from '../../../geometry/region.ts';
import type { Printed } from './printed.ts';
import { addMetal, printedWiring, viaDigit } from './wiring.ts';
import type { LayerTerms } from './wiring.ts';

/** Some metal, and the index of its net among the routing's, or -1. */
type Owned = Wire & { net: number };

/** Without `bytes` if the DEF cannot state the result. The notes then say why. */
export function printedDef(
  source: Source,
  library: Library,
  layer: Layer,
  sheet: Sheet,
  printed: Printed,
): { bytes?: Buffer; notes: string[] } {
  const { technology } = library;
  const read = (bytes: Buffer): WiredDef => withStatedWiring(readDef({ name: source.name, bytes }, library), library);
  const written = (def: WiredDef, changes: Partial<WiringChanges>, more: Edit[]): WiredDef => {
    const all = {
      routed: new Map(),
      fixed: new Map(),
      newVias: [],
      tracks: def.tracks.map((own) => [own]),
      ...changes,
    };
    return all.routed.size + all.fixed.size + more.length > 0 ? read(writeWiring(def, technology, all, more)) : def;
  };
  const given = withStatedWiring(readDef(source, library), library);
  const terms = { layer, layers: layersByName(technology), printed, unit: given.unit };
  const drawn = drawnIn(given.design, layer);
  const ofCells = subtract(sheet.rects, rectsIn(drawn));

  const masks = specialMaskEdits(given, technology, layer.name, {
    ofWire: (rects, has) => printed.maskOf(rects, has) ?? 0,
    ofVia: (via, place, has) => viaDigit(via, place, has, terms),
  });
  const colored = written(given, restated(given, terms), masks);
  const missing = missingIn(colored.design, ofCells, terms);
  const owners = missing.length > 0 ? [...drawn, ...pinsIn(given.design, library, layer)] : [];
  const added = additions(colored, missing, owners, terms);
  const result = written(colored, { routed: added.routed }, specialShapeEdits(colored, layer.name, added.others));

  const wrong = [...rectsIn(missingIn(result.design, ofCells, terms)), ...surplusIn(result.design, terms)];
  if (wrong.length > 0) {
    const cause = `no DEF statement at ${at(centreOf(wrong[0]))} can be changed to what is printed there`;
    return { notes: [`design.def is not written, since ${cause}. masks.gds has the result.`] };
  }
  const bare = printed.masks > 0 ? sheet.rects.filter((_, i) => !sheet.masks?.[i]) : [];
  const uncolored = touchingRects(intersect(bare, ofCells)).length;
  const note = `design.def lacks the masks of ${plural(uncolored, 'shape')} of cells, which only masks.gds can give for each instance.`;
  return { bytes: result.bytes, notes: uncolored > 0 ? [note] : [] };
}

const rectsIn = (shapes: readonly { rect: Rect }[]): Rect[] => shapes.map(({ rect }) => rect);

function drawnIn({ routing }: Design, { name }: Layer): Owned[] {
  const on = (shapes: Iterable<Wire>, net: number): Owned[] =>
    [...shapes].flatMap((shape) => (shape.layer === name ? { ...shape, net } : []));
  return [
    ...routing!.nets.flatMap((own, net) => [own, ...own.ports].flatMap((wired) => on(drawnBy(wired), net))),
    ...on(drawnBy(routing!.fills), -1),
  ];
}

/** Those of the instances that NETS connects. */
const pinsIn = (design: Design, library: Library, { name }: Layer): Owned[] =>
  range(design.nets.first.length - 1).flatMap((net) =>
    pinShapes(design, library, name, net).map((shape) => ({ ...shape, layer: name, net })),
  );

/** The wiring of NETS that changes. A net with a slanted or styled wire keeps its text, which could not be written again. */
function restated({ stated, fixedNets }: WiredDef, terms: LayerTerms): Pick<WiringChanges, 'routed' | 'fixed'> {
  const { ROUTED, FIXED, COVER } = stated.wiring;
  const irregular = new Set(stated.irregular.map(({ net }) => net));
  const routed = [...ROUTED].flatMap(([net, wiring]) => {
    const own = irregular.has(net) ? wiring : printedWiring(wiring, terms);
    return own === wiring ? [] : [[net, own] as const];
  });
  const fixed = [...fixedNets].flatMap((net) => {
    const given = [FIXED.get(net) ?? NO_WIRING, COVER.get(net) ?? NO_WIRING];
    const [a, b] = irregular.has(net) ? given : given.map((wiring) => printedWiring(wiring, terms));
    return a === given[0] && b === given[1] ? [] : [[net, { FIXED: a, COVER: b }] as const];
  });
  return { routed: new Map(routed), fixed: new Map(fixed) };
}

/** What is printed, and that neither a cell nor the DEF has on that mask. */
function missingIn(design: Design, ofCells: Rect[], { layer, printed }: LayerTerms): { mask: number; rect: Rect }[] {
  const drawn = drawnIn(design, layer);
  return printed.parts.flatMap(({ mask, rects }) => {
    const stated = rectsIn(drawn.filter((own) => mask === 0 || own.mask === mask));
    return subtract(rects, stated, ofCells).map((rect) => ({ mask, rect }));
  });
}

/** What the DEF has, and that is not printed so. */
function surplusIn(design: Design, { layer, printed }: LayerTerms): Rect[] {
  const drawn = groupBy(drawnIn(design, layer), ({ mask = 0 }) => (printed.masks > 0 ? mask : 0));
  return [...drawn].flatMap(([mask, own]) =>
    mask === 0
      ? intersect(rectsIn(own), printed.removed)
      : subtract(rectsIn(own), printed.parts.find((part) => part.mask === mask)?.rects ?? []),
  );
}

/** Each piece goes to the net that it touches. The `others` are those of special nets, and of none. */
function additions(
  { stated, netNames }: WiredDef,
  missing: readonly { mask: number; rect: Rect }[],
  owners: readonly Owned[],
  terms: LayerTerms,
): { routed: Map<number, NetWiring>; others: Owned[] } {
  const near = finder(owners, ({ rect }) => rect);
  const irregular = new Set(stated.irregular.map(({ net }) => net));
  const [routed, others] = [new Map<number, NetWiring>(), [] as Owned[]];
  for (const [mask, own] of groupBy(missing, (piece) => piece.mask)) {
    for (const piece of touchingRects(rectsIn(own))) {
      const touched = piece.flatMap((rect) => near(rect).filter((other) => sharedLength(rect, other.rect) > 0));
      const { net = -1, special } = touched.at(0) ?? {};
      const isSignal = net >= 0 && net < netNames.length && !special && !irregular.has(net);
      for (const rect of piece) {
        const wiring = routed.get(net) ?? stated.wiring.ROUTED.get(net) ?? NO_WIRING;
        // Under a process that gives no masks, an extension has that of its wire.
        const label = mask || (terms.printed.masks === 0 && touched.at(0)?.mask) || 0;
        if (isSignal) routed.set(net, addMetal(wiring, rect, label, terms));
        else others.push({ layer: terms.layer.name, net, rect, mask: label });
      }
    }
  }
  return { routed, others };
}
