// Where in a cell new wires and vias may lie, so that no neighbour can clash with them.
import { groupBy, range } from '../../../base/collections.ts';
import { ceilTo } from '../../../base/units.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { layerNamed } from '../../../db/technology.ts';
import type { Technology } from '../../../db/technology.ts';
import { acrossAxis } from '../../../db/wiring.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { keepBack, marginsOn } from '../../../solve/clearance/margins.ts';
import type { Margins } from '../../../solve/clearance/margins.ts';
import { Spacing } from '../../../solve/clearance/spacing.ts';
import { landingBreadth } from './rules.ts';

/** For the metal of the wires and their pads, and for the vias' cuts. */
export type Room = Record<'wires' | 'vias', Rect>;

type Distances = Record<keyof Room, number>;

/**
 * The safest first. No edge spacing table parts two rows, so toward the bottom and the top every room is safe under all
 * rules. Toward the left and the right the later ones give way, and the table then parts the cells that would clash.
 */
export function roomsOf(
  { width, height }: { width: number; height: number },
  rules: AccessRules,
  technology: Technology,
  margins: Margins,
): Room[] {
  const [sides, [ends]] = ([0, 1] as const).map((axis) => distancesOn(axis, rules, technology, margins));
  const rooms = range(sides.length ** 2)
    .map((i) => [Math.floor(i / sides.length), i % sides.length])
    .sort(([a, b], [c, d]) => Math.max(a, b) - Math.max(c, d) || a + b - c - d)
    .map(([left, right]): Room => {
      const box = (of: keyof Room): Rect => [sides[left][of], ends[of], width - sides[right][of], height - ends[of]];
      return { wires: box('wires'), vias: box('vias') };
    });
  return [...groupBy(rooms, (room) => JSON.stringify(room)).values()].map(([room]) => room);
}

/** From the outline: for every rule; for those that hold whatever the masks; and for the LEF's plain spacing. */
function distancesOn(axis: 0 | 1, rules: AccessRules, technology: Technology, margins: Margins): Distances[] {
  const { grid, via, access } = rules;
  const spacing = new Spacing(technology);
  const [metalReach, cutReach] = [
    spacing.reachOf(access.layer, landingBreadth(rules, technology)),
    spacing.reachOf(via.layer),
  ];
  const isAlong = axis !== acrossAxis(rules);
  const ends = Math.max(access.onTrackSpace, access.offTrackSpace, access.offTrackOffset - access.minLength);
  const plain = (layer: string): number => {
    const { spacing = 0, centreToCentre } = layerNamed(technology, layer)!;
    return Math.max(grid, spacing - (centreToCentre ? via.size[axis] : 0));
  };
  const kept = (metal: number, centres: number): Distances => ({
    wires: keepBack(Math.max(metalReach, metal), marginsOn(margins, access.layer)?.[axis]),
    vias: keepBack(Math.max(cutReach, centres - via.size[axis]), marginsOn(margins, via.layer)?.[axis]),
  });
  return [
    // Line-end rules bind a wire to the next track, even where that is the neighbour's.
    kept(isAlong ? ends : access.pitch - access.width + grid, Math.max(via.minDistance, via.sameMaskDistance)),
    kept(isAlong ? ends : 0, via.minDistance),
    { wires: plain(access.layer) / 2, vias: plain(via.layer) / 2 },
  ].map(({ wires, vias }) => ({ wires: isAlong ? ceilTo(wires, grid) : wires, vias }));
}
