// The first step: the design's masters, cured for the chosen masks, and exported.
import { InputError, unlessThrown } from '../../base/errors.ts';
import { DEFAULT_ACCESS } from '../../db/access.ts';
import type { Cell } from '../../db/cell.ts';
import { isFiller } from '../../db/design.ts';
import { readCdl } from '../../formats/cdl/read.ts';
import { findDevices } from '../../formats/gds/device-stack.ts';
import { viewOf } from '../../formats/gds/layouts.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import { targetsOf } from '../../formats/gds/read.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { preparedOutputs } from '../prepare/index.ts';
import { repairLibrary } from '../repair/index.ts';
import type { FlowOptions } from './arguments.ts';
import type { LayerPlan } from './model.ts';
import { curesFor } from './plan.ts';
import { filesOf } from './steps.ts';
import type { Flow, Step } from './steps.ts';

export type LibraryReport = Awaited<ReturnType<typeof preparedOutputs>>['report'];

const NO_REDRAW =
  'No cell is redrawn, since that needs a GDSII whose device layers are known. Give --gds, and if need be --layer-map.';

/**
 * The cures take their limits from the whole library, as `prepare`'s do, and so are the same for every design. They
 * change a cell only inside its outline, so those of the cells that are not `used` could make no difference.
 */
export async function prepareMasters(
  given: LoadedLibrary,
  used: ReadonlySet<string>,
  pins: LayerPlan,
  { recolor, railPolicy }: Pick<FlowOptions, 'recolor' | 'railPolicy'>,
  flow: Flow,
): Promise<Step<LibraryReport>> {
  const { layouts, library } = given;
  // The legaliser may put in any filler.
  const needed = new Set([...used, ...library.cells.filter(isFiller).map(({ name }) => name)]);
  const canRedraw = !!layouts && !!unlessThrown([InputError], () => findDevices(layouts, library.technology));
  const isChosen = (name: string): boolean => needed.has(name);
  // The cures know only the mask step's default rules. Under others, the layer's own masks judge.
  const sadp = pins.process === 'sadp' && Object.keys(pins.settings).every((name) => name === 'masks');
  const kinds = curesFor(pins, canRedraw);
  const repairing = { kinds, sadp, isChosen, recolor, railPolicy, method: DEFAULT_ACCESS.method };
  const { loaded, ...repaired } = await repairLibrary(given, repairing, flow.jobs);
  const isUncured = repaired.repair!.cells.some(({ after }) => after > 0);
  const notes = [...loaded.notes, ...(isUncured && !canRedraw ? [NO_REDRAW] : [])];
  const terms = { ...repaired, isChosen, recolor, waivers: flow.waivers(), netlist: readCdl([]) };
  const rendered = await preparedOutputs({ ...withOnly(loaded, needed), notes }, terms, flow.jobs, flow.context);
  return { report: rendered.report, files: filesOf(rendered, flow) };
}

/** The library as if its files had no other cells. */
function withOnly(loaded: LoadedLibrary, names: ReadonlySet<string>): LoadedLibrary {
  const { lef, library, layouts, editViolations } = loaded;
  const isKept = ({ name }: Cell): boolean => names.has(name);
  const dropped = new Set(lef.macros.flatMap(({ cell, block }) => (isKept(cell) ? [] : block)));
  return {
    ...loaded,
    lef: {
      ...lef,
      statements: lef.statements.filter((statement) => !dropped.has(statement)),
      macros: lef.macros.filter(({ cell }) => isKept(cell)),
    },
    library: { ...library, cells: library.cells.filter(isKept) },
    layouts: layouts && layoutsOf(layouts, names),
    editViolations: editViolations?.filter(({ cell }) => names.has(cell)),
  };
}

function layoutsOf(layouts: Layouts, names: ReadonlySet<string>): Layouts {
  const { gds } = layouts;
  const needed = new Set([...names].flatMap((name) => viewOf(layouts, name)?.structure ?? []));
  for (const structure of needed)
    for (const target of targetsOf(structure).flatMap((name) => gds.structures.get(name) ?? [])) needed.add(target);
  return { ...layouts, gds: { ...gds, structures: new Map([...gds.structures].filter(([, own]) => needed.has(own))) } };
}
