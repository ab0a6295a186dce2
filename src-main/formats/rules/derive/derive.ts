// A rule deck for any technology LEF. Widths, pitches and vias are the LEF's; the multi-patterning rules, which a LEF
// does not hold, are the published ones for 24 nm wires, scaled to its wires. They are illustrative.
import { count, nm } from '../../../base/text.ts';
import { ceilTo } from '../../../base/units.ts';
import { isStandardCell, onLayer } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import { rowSite } from '../../../db/library.ts';
import type { Library } from '../../../db/library.ts';
import { lineEndRules, TIP_KEYS } from '../../../db/rules.ts';
import type { ColorRules, Deck, Rules } from '../../../db/rules.ts';
import type { Layer } from '../../../db/technology.ts';
import type { Point } from '../../../geometry/rect.ts';
import { frameOf } from '../../../solve/access/frame.ts';
import { hitPoints } from '../../../solve/access/hit-points.ts';
import { stackOf } from './stack.ts';
import type { Chosen, Stack } from './stack.ts';
import { tipRulesOf } from './tips.ts';
import { trackOptions } from './tracks.ts';
import type { Tracks } from './tracks.ts';
import { viaDistance, viaOptions } from './vias.ts';
import type { ViaOption } from './vias.ts';

const PUBLISHED_WIDTH = 24;
const PUBLISHED = { ...lineEndRules({ resistWidth: 44, resistSpace: 46, etchBias: 6, spacer: 24 }, 1), step: 2 };
/** A via and tracks that follow the LEF win unless others reach this many more of the pins. */
const TOLERANCE = 0.02;

export function deriveDeck(library: Library): Deck {
  const cells = library.cells.filter(isStandardCell);
  const stack = stackOf(library.technology, cells);
  const allTracks = trackOptions(stack, cells, rowSite(library).height);
  const decks = viaOptions(library.technology, stack, cells).flatMap((via) =>
    allTracks.map((tracks) => deckOf(stack, cells, via, tracks)),
  );

  const pins = cells.flatMap((cell) =>
    cell.pins
      .filter((pin) => pin.use === 'signal' && onLayer(pin.shapes, stack.pins.name).length > 0)
      .map((pin) => ({ cell, pin })),
  );
  const reached = decks.map(
    ({ rules }) => pins.filter(({ cell, pin }) => hitPoints(pin, frameOf(cell, rules), rules).flat().length > 0).length,
  );
  const pick = reached.findIndex((some) => some >= Math.max(...reached) - TOLERANCE * pins.length);
  decks[pick].reasons['access.tracks'] += `; they meet ${count(reached[pick])} of ${count(pins.length)} pins`;
  if (library.technology.clearance === 'maxxy') decks[pick].rules.pins.clearance = 'maxxy';
  addTipRules(decks[pick], stack.pins, cells);
  return decks[pick];
}

function addTipRules({ rules, reasons }: Deck, layer: Layer, cells: readonly Cell[]): void {
  const tips = tipRulesOf(layer, cells);
  if (!tips) return;
  for (const key of TIP_KEYS) {
    rules.pins[key] = tips.rules[key];
    reasons[`pins.${key}`] =
      tips.rules[key] < tips.fromLef[key]
        ? `as the cells draw it, which is less than the ${nm(tips.fromLef[key])} of ${layer.name}'s line-end rules`
        : `${layer.name}'s line-end rules`;
  }
}

/** Two cuts whose centres are this far apart keep `spacing` between their edges, and between their corners too. */
const sameMaskCentres = (spacing: number, size: Point, grid: number): number =>
  ceilTo(spacing + Math.hypot(...size), grid);

/** Each rule of one section of a deck, with its reason. */
type ChosenRules<Section> = { [Key in keyof Section]: Chosen<Section[Key]> };

function deckOf(stack: Stack, cells: readonly Cell[], via: ViaOption, tracks: Chosen<Tracks>): Deck {
  const reasons: Deck['reasons'] = { grid: 'the manufacturing grid' };
  const section = <Section>(name: string, chosen: ChosenRules<Section>): Section => {
    const entries = Object.entries<Chosen<unknown>>(chosen);
    for (const [key, [, reason]] of entries) reasons[`${name}.${key}`] = reason;
    return Object.fromEntries(entries.map(([key, [value]]) => [key, value])) as Section;
  };
  const rules: Rules = {
    grid: stack.grid,
    pins: section('pins', pinRules(stack)),
    via: section('via', viaRules(stack, cells, via)),
    access: section('access', wireRules(stack, via, tracks)),
  };
  return { name: 'auto', source: 'derived', rules, reasons };
}

const scaled = (key: keyof typeof PUBLISHED, { width, grid }: Stack): Chosen<number> => [
  ceilTo((PUBLISHED[key] * width) / PUBLISHED_WIDTH, grid),
  `the published ${PUBLISHED[key]} nm, scaled from ${PUBLISHED_WIDTH} nm wires to ${nm(width)}`,
];

function pinRules({
  grid,
  pins,
  pinWidth,
}: Stack): ChosenRules<Pick<ColorRules, 'layer' | 'sameMaskSpacing' | 'spacer'>> {
  const { name, spacing = pinWidth, sameMaskSpacing } = pins;
  return {
    layer: [name, 'the lowest routing layer that holds the signal pins'],
    sameMaskSpacing: sameMaskSpacing
      ? [sameMaskSpacing, `${name}'s SAMEMASK spacing`]
      : [pinWidth + spacing + grid, `just over ${name}'s width plus its spacing`],
    spacer: [spacing, `${name}'s spacing`],
  };
}

function viaRules(stack: Stack, cells: readonly Cell[], via: ViaOption): ChosenRules<Rules['via']> {
  const { grid, pins, cut } = stack;
  const minDistance = viaDistance(stack, cells, via);
  return {
    layer: [cut.name, `the cut layer above ${pins.name}`],
    size: via.size,
    pinEnclosure: via.pinEnclosure,
    wireEnclosure: via.wireEnclosure,
    minDistance,
    sameMaskDistance: cut.sameMaskSpacing
      ? [sameMaskCentres(cut.sameMaskSpacing, via.size[0], grid), `${cut.name}'s SAMEMASK spacing, between centres`]
      : [ceilTo(Math.SQRT2 * minDistance[0], grid), 'minDistance x √2, the pitch of every other via in a full array'],
    step: scaled('step', stack),
  };
}

function wireRules(stack: Stack, via: ViaOption, tracks: Chosen<Tracks>): ChosenRules<Rules['access']> {
  const { grid, pins, metal, width, pitch, across } = stack;
  const { name, direction, minArea } = metal;
  const endSpacing = Math.max(metal.endSpacing ?? 0, metal.spacing ?? 0);
  const landing = via.size[0][1 - across] + 2 * via.wireEnclosure[0];
  const bulge = landing * Math.max(0, via.landingBreadth - width);
  const byArea = `${name}'s AREA over its width${bulge > 0 ? ", less what the via's wider metal adds" : ''}`;
  return {
    layer: [name, `the routing layer above ${pins.name}`],
    direction: [across === 1 ? 'horizontal' : 'vertical', direction ? `${name}'s DIRECTION` : `across ${pins.name}`],
    width: [width, `${name}'s WIDTH`],
    pitch: [pitch, metal.pitch || metal.rowTracks ? `${name}'s PITCH` : 'width plus spacing'],
    tracks,
    escape: [ceilTo(landing / 2 + width, grid), "one wire width past the via's own metal"],
    minLength: minArea
      ? [ceilTo(Math.max(landing, (minArea - bulge) / width), grid), byArea]
      : [ceilTo(landing, grid), "the via's own metal, as the LEF has no AREA"],
    onTrackSpace: endSpacing > 0 ? [endSpacing, `${name}'s spacing between line ends`] : scaled('onTrackSpace', stack),
    offTrackOverlap: scaled('offTrackOverlap', stack),
    offTrackSpace: scaled('offTrackSpace', stack),
    offTrackOffset: scaled('offTrackOffset', stack),
  };
}
