// A rule deck for any technology LEF. Widths, pitches and vias are the LEF's; the multi-patterning rules, which a LEF
// does not hold, are the published ones for 24 nm wires, scaled to its wires. They are illustrative.
import { count, nm } from '../../../base/text.ts';
import { ceilTo } from '../../../base/units.ts';
import { isStandardCell, onLayer } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import { rowSite } from '../../../db/library.ts';
import type { Library } from '../../../db/library.ts';
import { lineEndRules, TIP_KEYS } from '../../../db/rules.ts';
import type { Deck, Rules } from '../../../db/rules.ts';
import type { Layer } from '../../../db/technology.ts';
import type { Point } from '../../../geometry/rect.ts';
import { frameOf } from '../../../solve/access/frame.ts';
import { hitPoints } from '../../../solve/access/hit-points.ts';
import { stackOf } from './stack.ts';
import type { Chosen, Stack } from './stack.ts';
import { tipRulesOf } from './tips.ts';
import { trackOptions } from './track-options.ts';
import type { Tracks } from './track-options.ts';
import { viaDistance, viaOptions } from './via-options.ts';
import type { ViaOption } from './via-options.ts';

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

function deckOf(stack: Stack, cells: readonly Cell[], via: ViaOption, tracks: Chosen<Tracks>): Deck {
  const { grid, pins, cut, metal, width, pitch, across } = stack;
  const reasons: Deck['reasons'] = {};
  const rule = <T>(key: string, [value, reason]: Chosen<T>): T => ((reasons[key] = reason), value);
  const scaled = (key: keyof typeof PUBLISHED): Chosen<number> => [
    ceilTo((PUBLISHED[key] * width) / PUBLISHED_WIDTH, grid),
    `the published ${PUBLISHED[key]} nm, scaled from ${PUBLISHED_WIDTH} nm wires to ${nm(width)}`,
  ];
  const pinSpace = pins.spacing ?? stack.pinWidth;
  const minDistance = viaDistance(stack, cells, via);
  const endSpacing = Math.max(metal.endSpacing ?? 0, metal.spacing ?? 0);
  const landing = via.size[0][1 - across] + 2 * via.wireEnclosure[0];
  const bulge = landing * Math.max(0, via.landingBreadth - width);

  const rules: Rules = {
    grid: rule('grid', [grid, 'the manufacturing grid']),
    pins: {
      layer: rule('pins.layer', [pins.name, 'the lowest routing layer that holds the signal pins']),
      sameMaskSpacing: rule(
        'pins.sameMaskSpacing',
        pins.sameMaskSpacing
          ? [pins.sameMaskSpacing, `${pins.name}'s SAMEMASK spacing`]
          : [stack.pinWidth + pinSpace + grid, `just over ${pins.name}'s width plus its spacing`],
      ),
      spacer: rule('pins.spacer', [pinSpace, `${pins.name}'s spacing`]),
    },
    via: {
      layer: rule('via.layer', [cut.name, `the cut layer above ${pins.name}`]),
      size: rule('via.size', via.size),
      pinEnclosure: rule('via.pinEnclosure', via.pinEnclosure),
      wireEnclosure: rule('via.wireEnclosure', via.wireEnclosure),
      minDistance: rule('via.minDistance', minDistance),
      sameMaskDistance: rule(
        'via.sameMaskDistance',
        cut.sameMaskSpacing
          ? [sameMaskCentres(cut.sameMaskSpacing, via.size[0], grid), `${cut.name}'s SAMEMASK spacing, between centres`]
          : [
              ceilTo(Math.SQRT2 * minDistance[0], grid),
              'minDistance x √2, the pitch of every other via in a full array',
            ],
      ),
      step: rule('via.step', scaled('step')),
    },
    access: {
      layer: rule('access.layer', [metal.name, `the routing layer above ${pins.name}`]),
      direction: rule('access.direction', [
        across === 1 ? 'horizontal' : 'vertical',
        metal.direction ? `${metal.name}'s DIRECTION` : `across ${pins.name}`,
      ]),
      width: rule('access.width', [width, `${metal.name}'s WIDTH`]),
      pitch: rule('access.pitch', [
        pitch,
        metal.pitch || metal.rowTracks ? `${metal.name}'s PITCH` : 'width plus spacing',
      ]),
      tracks: rule('access.tracks', tracks),
      escape: rule('access.escape', [ceilTo(landing / 2 + width, grid), "one wire width past the via's own metal"]),
      minLength: rule(
        'access.minLength',
        metal.minArea
          ? [
              ceilTo(Math.max(landing, (metal.minArea - bulge) / width), grid),
              `${metal.name}'s AREA over its width${bulge > 0 ? ", less what the via's wider metal adds" : ''}`,
            ]
          : [ceilTo(landing, grid), "the via's own metal, as the LEF has no AREA"],
      ),
      onTrackSpace: rule(
        'access.onTrackSpace',
        endSpacing > 0 ? [endSpacing, `${metal.name}'s spacing between line ends`] : scaled('onTrackSpace'),
      ),
      offTrackOverlap: rule('access.offTrackOverlap', scaled('offTrackOverlap')),
      offTrackSpace: rule('access.offTrackSpace', scaled('offTrackSpace')),
      offTrackOffset: rule('access.offTrackOffset', scaled('offTrackOffset')),
    },
  };
  return { name: 'auto', source: 'derived', rules, reasons };
}
