// The LEF's rules on a whole stack of layers, whether of a cell or of a design.
import { groupBy, remember } from '../../base/collections.ts';
import { listOf, nm } from '../../base/text.ts';
import type { Layer, Technology } from '../../db/technology.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, heightOf, widthOf } from '../../geometry/rect.ts';
import { touchingGroups } from '../../geometry/rect-index.ts';
import { checkLanding, cutSpacingViolations, mergedCutViolations } from './cuts.ts';
import type { Landing } from './cuts.ts';
import { LayerLayout } from './layer.ts';
import type { NetBox } from './layer.ts';
import { lineEndViolations } from './line-ends.ts';
import { areaViolations, widthViolations } from './sizes.ts';
import { spacingViolations } from './spacing.ts';

/** From the bottom up. */
const checkedLayers = ({ layers }: Technology): Layer[] =>
  layers.filter(
    ({ type, purpose, rules }) =>
      type !== 'other' || (purpose === 'implant' && (rules.minWidth ?? rules.unread.length) > 0),
  );

/** Cells may be drawn to finer rules than their LEF gives a router, as ASAP7's are, so EOLKEEPOUT does not bind their pin layer. */
export const withoutPinKeepOuts = (technology: Technology, pinLayer: string): Technology => ({
  ...technology,
  layers: technology.layers.map((layer) =>
    layer.name === pinLayer ? { ...layer, rules: { ...layer.rules, keepOuts: [] } } : layer,
  ),
});

export interface CheckedLayer<Box extends NetBox> {
  layout: LayerLayout<Box>;
  /** Of a cut layer, the metal below and above it. */
  landings: Landing<Box>[];
  violations: Violation[];
}

/** Each layer that has shapes, in turn. A design's layers are large, so only those in use are kept. */
export function* checkStack<Box extends NetBox>(
  technology: Technology,
  boxesOn: (layer: Layer) => Box[],
): Generator<CheckedLayer<Box>> {
  const layouts = new Map<Layer, LayerLayout<Box>>();
  const layoutOf = (layer: Layer): LayerLayout<Box> =>
    remember(layouts, layer, () => new LayerLayout(layer, technology.clearance, boxesOn(layer)));
  const layers = checkedLayers(technology);
  const cutLayer = (name: string): LayerLayout | undefined =>
    layers.flatMap((layer) => (layer.type === 'cut' && layer.name.toUpperCase() === name ? layoutOf(layer) : [])).at(0);

  for (const [i, layer] of layers.entries()) {
    if (layer.type === 'routing') for (const earlier of layers.slice(0, i)) layouts.delete(earlier);
    const layout = layoutOf(layer);
    if (layout.boxes.length === 0) continue;
    const landings = metalsOf(technology, layer).flatMap((metal, side) =>
      metal ? checkLanding(layout, layoutOf(metal), side === 0 ? 'below' : 'above') : [],
    );
    const violations = [
      ...layerViolations(layout, cutLayer),
      ...gridViolations(layout, technology.grid),
      ...landings.flatMap((landing) => landing.violations),
    ];
    yield { layout, landings, violations };
  }
}

/** Those of a layer by itself. Of an implant, only the width is checked. */
export function layerViolations(
  layout: LayerLayout,
  cutLayer: (name: string) => LayerLayout | undefined = () => undefined,
): Violation[] {
  const { type } = layout.layer;
  return [...widthViolations(layout)].concat(
    type === 'routing' ? [...spacingViolations(layout), ...lineEndViolations(layout), ...areaViolations(layout)] : [],
    type === 'cut' ? [...cutSpacingViolations(layout, cutLayer), ...mergedCutViolations(layout)] : [],
  );
}

/** The routing layers under and over a cut layer. A contact has none under it. */
export function metalsOf({ layers }: Technology, cut: Layer): (Layer | undefined)[] {
  if (cut.type !== 'cut') return [];
  const stack = layers.filter(({ type }) => type !== 'other');
  const place = stack.indexOf(cut);
  return [stack.slice(0, place).findLast(isRouting), stack.slice(place).find(isRouting)];
}

const isRouting = ({ type }: Layer): boolean => type === 'routing';

function* gridViolations(layout: LayerLayout, grid: number): Generator<Violation> {
  for (const shape of layout.shapes) {
    if (shape[0] % grid || shape[1] % grid || shape[2] % grid || shape[3] % grid)
      yield layout.violation('grid', shape, `${layout.layer.name} has an edge off the grid of ${nm(grid)}`);
  }
}

/** Groups those of one rule that touch, the smallest first, since one neck or gap is found from several shapes. */
export function touchingViolations<T extends Violation>(violations: readonly T[]): T[][] {
  const size = ({ where }: T): number => widthOf(boundsOf(where)) + heightOf(boundsOf(where));
  return [...groupBy(violations, ({ rule, layer }) => `${rule} ${layer}`).values()].flatMap((alike) =>
    touchingGroups(alike.map(({ where }) => boundsOf(where))).map((group) =>
      group.map((i) => alike[i]).sort((a, b) => size(a) - size(b)),
    ),
  );
}

/** The rules that the LEF states for these layers, and that no check here applies. */
export function uncheckedRules(technology: Technology, used: ReadonlySet<string>): string[] {
  const entries = checkedLayers(technology).flatMap(({ name, rules }) =>
    used.has(name) ? rules.unread.map((rule) => ({ rule, name })) : [],
  );
  const rules = [...groupBy(entries, ({ rule }) => rule)].map(([rule, layers]) => {
    const names = layers.map(({ name }) => name);
    return `${rule} on ${listOf(names, 5)}`;
  });
  const all = [...rules, ...technology.unreadRules];
  return all.length > 0 ? [`These rules of the LEF are not judged, in whole or in part: ${all.join('; ')}.`] : [];
}
