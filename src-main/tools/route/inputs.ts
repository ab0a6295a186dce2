// What `route` requires of its input.
import { InputError } from '../../base/errors.ts';
import { count, listOf } from '../../base/text.ts';
import { checkPlacement } from '../../check/placement/index.ts';
import type { Cell } from '../../db/cell.ts';
import { shiftOn } from '../../db/design.ts';
import type { Design } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import { hasLattice } from '../../db/patterning.ts';
import type { Patterning } from '../../db/patterning.ts';
import type { Rules } from '../../db/rules.ts';
import type { Technology } from '../../db/technology.ts';
import type { DesignViolation } from '../../db/violation.ts';
import type { Def } from '../../formats/def/def.ts';
import type { WiredDef } from '../../formats/def/stated-wiring.ts';
import { Waivers } from '../../formats/waivers.ts';
import { patterningOf } from '../../runtime/patterning.ts';

/** The process, and whether the design's wiring stays. --double-vias keeps it, under the process that it shows. */
export function wiringTerms(
  { design, stated }: WiredDef,
  flags: Partial<Patterning> & { keep: boolean; doubleVias: boolean },
): Patterning & { keep: boolean } {
  const routed = [...stated.wiring.ROUTED.values()];
  const onlyDoubles = flags.doubleVias && routed.length > 0;
  const hasMasks = routed.some(({ segments }) => segments.some(({ mask }) => mask));
  const shown = onlyDoubles ? patterningOf({ process: hasMasks ? 'sadp' : 'none' }) : undefined;
  const keep = flags.keep || onlyDoubles;
  const patterning = patterningOf(flags, keep ? (design.patterning ?? shown) : undefined);
  if (flags.doubleVias && hasLattice(patterning))
    throw new InputError(
      '--double-vias',
      `the metal of a second cut would not keep the rules of --method ${patterning.method}.`,
      'Vias are doubled under --process lele or none, and under --method one-way.',
    );
  return { ...patterning, keep };
}

/** The two layers that --layers names. A layer's own name may have a hyphen. */
export function layerRange(text: string, { layers }: Technology): [string, string] {
  const names = layers.filter(({ type }) => type === 'routing').map(({ name }) => name);
  const ranges = names.flatMap((low, i) => names.slice(i + 1).map((high): [string, string] => [low, high]));
  const found = ranges.find((ends) => ends.join('-').toLowerCase() === text.toLowerCase());
  if (found) return found;
  const remedy = `Give two routing layers, the lower first. The LEF has ${listOf(names, Infinity)}.`;
  throw new InputError('--layers', `"${text}" is no range of layers.`, remedy);
}

/** The rules of where an instance may stand. */
const PLACEMENT_RULES = ['unplaced', 'site', 'orientation', 'overlap', 'blockage', 'region', 'rails'];

/**
 * What makes the placement illegal, and `legalize` can mend. Conflicts between cells, and fixed cells that are misplaced,
 * do not keep a design from being routed: they fail its check.
 */
export function misplacements(design: Design, library: Library, rules: Rules, waivers: Waivers): DesignViolation[] {
  const cells = library.cells.map(withRailsOnly);
  const { violations } = checkPlacement(design, { ...library, cells }, rules, {
    instancesOnly: true,
    maxListed: Infinity,
  });
  const held = design.instances.filter(({ fixed, master }) => fixed || !library.cells[master].inRows);
  const fixed = new Set(held.map(({ name }) => name));
  const canMove = ({ rule, instances }: DesignViolation): boolean =>
    rule === 'unplaced' || rule === 'rails' || instances.some((name) => !fixed.has(name));
  return violations.listed.filter((one) => PLACEMENT_RULES.includes(one.rule) && canMove(one) && !waivers.matches(one));
}

/** Where a cell may stand depends on no other shapes. */
const withRailsOnly = (cell: Cell): Cell => ({
  ...cell,
  pins: cell.pins.map((pin) => (pin.use === 'signal' ? { ...pin, shapes: [] } : pin)),
  obstructions: [],
  layout: undefined,
});

export function requireLegal({ name, design }: Def, library: Library, rules: Rules, waivers: Waivers): void {
  const shifted = design.instances.filter(
    (one) => library.cells[one.master].inRows && shiftOn(one, rules.pins.layer) > 0,
  );
  const found = [
    ...misplacements(design, library, rules, waivers).map(({ message }) => message),
    ...shifted.map((one) => `${one.name} shifts masks that its master fixes.`),
  ];
  if (found.length === 0) return;
  const more = found.length > 1 ? ` There are ${count(found.length - 1)} more such violations.` : '';
  throw new InputError(
    name,
    `the placement is not legal: ${found[0]}${more}`,
    'Legalise it first with "sidewall legalize", and route the design.def that this writes.',
  );
}
