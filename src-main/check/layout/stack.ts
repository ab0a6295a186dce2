// The LEF's rules on a whole stack of layers, whether of a cell or of a design.
import { groupBy } from '../../base/collections.ts';
import { listOf, nm } from '../../base/text.ts';
import type { Layer, Technology } from '../../db/technology.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, heightOf, widthOf } from '../../geometry/rect.ts';
import { touchingGroups } from '../../geometry/rect-index.ts';
import { cutSpacingViolations, enclosureViolations, mergedCutViolations } from './cuts.ts';
import { LayerLayout } from './layer.ts';
import type { NetBox } from './layer.ts';
import { lineEndViolations } from './line-ends.ts';
import { areaViolations, widthViolations } from './sizes.ts';
import { spacingViolations } from './spacing.ts';

/** The layers that are judged, from the bottom up. */
export const checkedLayers = ({ layers }: Technology): Layer[] =>
  layers.filter(
    ({ type, purpose, rules }) =>
      type !== 'other' || (purpose === 'implant' && (rules.minWidth ?? rules.unread.length) > 0),
  );

/** Cells may be drawn to finer rules than their LEF gives a router, so its keep-outs do not bind their pin layer. */
export const withoutPinKeepOuts = (technology: Technology, pinLayer: string): Technology => ({
  ...technology,
  layers: technology.layers.map((layer) =>
    layer.name === pinLayer ? { ...layer, rules: { ...layer.rules, keepOuts: [] } } : layer,
  ),
});

/** One judged layer, with the routing layers that it joins if it is a cut layer. */
export interface CheckedLayer<Box extends NetBox> {
  layout: LayerLayout<Box>;
  below?: LayerLayout<Box>;
  above?: LayerLayout<Box>;
  violations: Violation[];
}

/** Each layer that has shapes, in turn. A design's layers are large, so only those in use are kept. */
export function* checkStack<Box extends NetBox>(
  technology: Technology,
  boxesOn: (layer: Layer) => Box[],
): Generator<CheckedLayer<Box>> {
  const layouts = new Map<Layer, LayerLayout<Box>>();
  const layoutOf = (layer: Layer): LayerLayout<Box> =>
    layouts.get(layer) ?? layouts.set(layer, new LayerLayout(layer, technology.clearance, boxesOn(layer))).get(layer)!;
  const layers = checkedLayers(technology);
  const cutLayer = (name: string): LayerLayout | undefined =>
    layers.flatMap((layer) => (layer.type === 'cut' && layer.name.toUpperCase() === name ? layoutOf(layer) : [])).at(0);

  for (const [i, layer] of layers.entries()) {
    if (layer.type === 'routing') for (const earlier of layers.slice(0, i)) layouts.delete(earlier);
    const layout = layoutOf(layer);
    if (layout.boxes.length === 0) continue;
    const [below, above] = (layer.type === 'cut' ? metalsOf(technology, layer) : []).map((m) => m && layoutOf(m));
    const violations = layerViolations(layout, cutLayer).concat(
      [...gridViolations(layout, technology.grid)],
      below ? [...enclosureViolations(layout, below, 'below')] : [],
      above ? [...enclosureViolations(layout, above, 'above')] : [],
    );
    yield { layout, below, above, violations };
  }
}

/** Those of a layer by itself. Of an implant, only the width is judged. */
export function layerViolations(
  layout: LayerLayout,
  cutLayer?: (name: string) => LayerLayout | undefined,
): Violation[] {
  const { type } = layout.layer;
  return [...widthViolations(layout)].concat(
    type === 'routing' ? [...spacingViolations(layout), ...lineEndViolations(layout), ...areaViolations(layout)] : [],
    type === 'cut' ? [...cutSpacingViolations(layout, (name) => cutLayer?.(name)), ...mergedCutViolations(layout)] : [],
  );
}

/** The routing layers under and over a cut layer. A contact has none under it. */
function metalsOf({ layers }: Technology, cut: Layer): (Layer | undefined)[] {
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

/** One narrow place or gap is found from several shapes, so those that touch are one violation. The smallest comes first. */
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
