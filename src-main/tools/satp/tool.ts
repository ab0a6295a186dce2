// `decompose --process sadp --masks 3`: self-aligned triple patterning, for one small cell at a time.
import { InputError } from '../../base/errors.ts';
import { count, flagOf, nm } from '../../base/text.ts';
import { floorTo, gcd, PER_NM, toNm } from '../../base/units.ts';
import type { MaskResult, Sheet, TargetLayer } from '../../db/masks.ts';
import { boundsOf, totalArea } from '../../geometry/rect.ts';
import { grown, intersect, subtract } from '../../geometry/region.ts';
import { featuresOfSheet } from '../../solve/graph/conflict-graph.ts';
import { layerSizes, refuseMasksAbove, solveInWorkers } from '../patterning/index.ts';
import type { Process, Settings } from '../patterning/index.ts';
import { checkSatp } from './check/index.ts';
import { MOST_TILES } from './model.ts';
import type { SatpPlan, SatpRules } from './model.ts';
import { satpTask } from './tasks.ts';
import type { SatpInput } from './tasks.ts';

/** The settings that only triple patterning has, and those that it shares with double. */
export const SATP_ONLY = ['outerSpacer', 'beta', 'tile', 'timeLimit'] as const;
const SHARED = ['masks', 'spacer', 'coreWidth', 'coreSpace', 'trimWidth', 'trimSpace', 'overlay'] as const;
const NAMES = [...SATP_ONLY, ...SHARED];

type SatpSettings = Settings<Partial<Record<(typeof NAMES)[number], number>>>;

/** More than any sheet that fits the model has, and few enough to copy to a worker. */
const MOST_RECTS = 5000;

const NOTES = [
  'The core mask and the outer spacer round it are the lines, and the trim mask marks what is removed of them.',
  'Mask 1 is what the mandrel prints, and mask 2 what the spacer does. The search covers the tiles in use.',
];

export const satp: Process<SatpSettings, SatpRules> = {
  resolve(settings, target) {
    const { given } = settings;
    const stray = Object.keys(given).find((name) => !NAMES.some((own) => own === name));
    if (stray) throw new InputError(flagOf(stray), 'triple patterning has no such setting.', 'Leave it out.');
    refuseMasksAbove(2, target, 'it has shapes on mask 3 or 4, but a line is mandrel or spacer.');
    const { width, space } = layerSizes(target);
    settings.record('masks');
    const inner = settings.length('spacer', space, 'the least space');
    const outer = settings.length('outerSpacer', width, "a wire's width");
    const rules: SatpRules = {
      inner,
      outer,
      core: {
        width: settings.length('coreWidth', width, "a wire's width"),
        space: settings.length('coreSpace', 2 * inner + outer, 'room for one line of spacer between'),
      },
      trim: {
        width: settings.length('trimWidth', space, 'the least space'),
        space: settings.length('trimSpace', width, "a wire's width"),
      },
      overlay: settings.length('overlay', floorTo(inner / 4, target.grid), 'a quarter of the spacer'),
      beta: settings.value('beta', 1),
      tile: given.tile && settings.length('tile', 0),
      timeLimit: given.timeLimit && settings.value('timeLimit', 0),
    };
    requireTile(rules, target);
    return { rules, notes: NOTES };
  },

  async run(sheets, rules, jobs) {
    const large = sheets.find(({ rects }) => rects.length > MOST_RECTS);
    if (large) throw tooLarge(large, `its ${count(large.rects.length)} rectangles are too many`, rules);
    const inputOf = (sheet: Sheet): SatpInput => ({ features: featuresOfSheet(sheet), rules });
    const plans = await solveInWorkers(sheets, 'Decomposing', jobs, satpTask, inputOf);
    if (plans[0]?.status === 'too large' && plans.every(({ status }) => status === 'too large'))
      throw tooLarge(sheets[0], tooMany(plans[0].tiles), rules);
    return plans.map((plan, i) => resultOf(sheets[i], plan, rules));
  },

  check: checkSatp,

  figures: {
    undecomposed: 'Not decomposed',
    mandrelArea: 'Printed by mandrel (nm²)',
    spacerArea: 'Printed by spacer (nm²)',
    touchedArea: 'Features within the overlay of trim (nm²)',
    nearTrim: 'Trim within the overlay of features (nm²)',
  },
};

function requireTile({ inner, outer, core, trim, overlay, tile }: SatpRules, { sheets }: TargetLayer): void {
  if (tile === undefined) return;
  const rules = [inner, outer, core.width, core.space, trim.width, trim.space, overlay];
  const spans = sheets.flatMap(({ rects }) => rects.flatMap((rect) => rect.map((at, i) => at - rects[0][i % 2])));
  const [rule, all] = [rules.find((length) => length % tile !== 0), [...rules, ...spans].reduce(gcd)];
  if (all % tile === 0) return;
  throw new InputError(
    '--tile',
    `${nm(tile)} does not divide ${rule === undefined ? 'the sizes and places of the shapes' : `the rule of ${nm(rule)}`}.`,
    `The largest tile that divides every rule and shape is ${toNm(all)} nm. Without --tile, the tiles follow the shapes.`,
  );
}

const tooMany = (tiles: number): string => `its ${count(tiles)} tiles are more than ${count(MOST_TILES)}`;

const tooLarge = ({ name }: Sheet, cause: string, { tile }: SatpRules): InputError =>
  new InputError(
    name,
    `${cause} for triple patterning, which is solved for one small cell at a time.`,
    tile ? 'Give a larger --tile, or none.' : "Give a library's cells, without --def; or use --masks 2.",
  );

function resultOf(sheet: Sheet, plan: SatpPlan, rules: SatpRules): MaskResult {
  if ('core' in plan) {
    const { core, trim } = plan;
    const shapes = { core, trim, mask1: intersect(sheet.rects, core), mask2: subtract(sheet.rects, core) };
    const areas = {
      mandrelArea: shapes.mask1,
      spacerArea: shapes.mask2,
      touchedArea: intersect(sheet.rects, grown(trim, rules.overlay)),
      nearTrim: intersect(trim, grown(sheet.rects, rules.overlay)),
    };
    const figures: Record<string, number> = { undecomposed: 0 };
    for (const [name, region] of Object.entries(areas)) figures[name] = totalArea(region) / PER_NM ** 2;
    return { shapes, violations: [], remarks: [], figures, optimal: plan.status === 'optimal' };
  }
  const [rule, message] =
    plan.status === 'too large'
      ? ['too large', `It was not tried: ${tooMany(plan.tiles)}. Use --masks 2 for it.`]
      : plan.status === 'infeasible'
        ? ['not decomposable', 'No core and trim masks on these tiles print it. Redraw it, or relax the rules.']
        : ['undecided', 'The search ended with no masks, and no proof that there are none. --time-limit goes on.'];
  return {
    shapes: {},
    violations: [{ rule, where: [boundsOf(sheet.rects)], message }],
    remarks: [],
    figures: { undecomposed: 1 },
    optimal: false,
  };
}
