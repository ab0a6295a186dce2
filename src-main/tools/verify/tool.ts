import { InputError } from '../../base/errors.ts';
import { listOf } from '../../base/text.ts';
import { SignalCuts } from '../../check/doubling/cuts.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import { checkPlacement } from '../../check/placement/index.ts';
import { allShapes } from '../../db/cell.ts';
import { readCdl } from '../../formats/cdl/read.ts';
import { readDef } from '../../formats/def/read.ts';
import { withRouting } from '../../formats/def/routing.ts';
import { topMaskShapes } from '../../formats/gds/layouts.ts';
import { spacerMasksIn } from '../../formats/gds/spacer-masks.ts';
import type { Source } from '../../formats/source.ts';
import type { Waivers } from '../../formats/waivers.ts';
import type { Page } from '../../report/page.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { withEditViolations } from '../../runtime/library/edited.ts';
import { readInputs, reportFolder } from '../../runtime/library/inputs.ts';
import { cellChooser, forDesign, loadLibrary } from '../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { paddingOf } from '../../runtime/library/padding.ts';
import { reportFiles, sourcesOf } from '../../runtime/library/sources.ts';
import type { WithSources } from '../../runtime/library/sources.ts';
import { verifyLibrary } from '../../runtime/library/verify.ts';
import { patterningOf } from '../../runtime/patterning.ts';
import { readSource, readTextSource } from '../../runtime/read-source.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { checkAccess } from '../access/index.ts';
import type { CheckOptions } from './arguments.ts';
import { checkCircuits } from './circuits.ts';
import { checkReport } from './report/json.ts';
import type { CheckedLibrary, CheckReport } from './report/json.ts';
import { checkPage } from './report/page.ts';

export type CheckResult = WithSources<CheckReport>;

const namesProcess = ({ process, method }: CheckSettings): boolean => !!(process ?? method);

/** Verifies a library or, given a design, that and the masters that it uses. */
export async function verify(args: CheckOptions, context: JobContext): Promise<CheckResult> {
  if (args.def !== undefined && args.cells.length > 0)
    throw new InputError('--cells', 'a design is checked whole, with all the masters that it uses.');
  if (namesProcess(args) && args.def === undefined)
    throw new InputError(args.process ? '--process' : '--method', 'this is for a routed design, and needs --def.');
  const folder = reportFolder(args);
  const inputs = readInputs(args);
  const waivers = waiversOf(args, inputs, args.def === undefined ? undefined : 'design');
  const loaded = loadLibrary(inputs);
  const { report, page } = checkedInputs(
    loaded,
    args.def === undefined ? undefined : readSource(args.def),
    args,
    waivers,
  );
  const sources = sourcesOf(args, inputs);
  await folder?.write(reportFiles(report, page(), sources), context);
  return { ...report, sources };
}

type CheckSettings = Pick<
  CheckOptions,
  'process' | 'method' | 'padding' | 'cells' | 'cdl' | 'allowReordered' | 'allowStitches' | 'allowNative'
>;

export function checkedInputs(
  loaded: LoadedLibrary,
  source: Source | undefined,
  args: CheckSettings,
  waivers: Waivers,
): { report: CheckReport; page: () => Page } {
  const { library, deck } = loaded;
  const def = source && withRouting(readDef(source, library), library);
  const used = def && new Set(def.design.instances.map(({ master }) => library.cells[master].name));
  const cells = checkCells(loaded, args, used, waivers);
  if (def && loaded.layouts?.gds.structures.has(def.design.name))
    cells.unchecked.push(
      `The GDSII's cell ${def.design.name}: the design is judged as its DEF has it, but for the masks of the cells' own vias, and any core, trim and dummy.`,
    );
  const patterning = namesProcess(args) ? patterningOf(args, def?.design.patterning) : def?.design.patterning;
  const placed = def && {
    def,
    design: def.design,
    doubling: patterning && new SignalCuts(def.design, library, deck.rules).figures(),
    verdict: checkPlacement(def.design, library, deck.rules, {
      padding: paddingOf(library, args.padding),
      patterning,
      allowStitches: args.allowStitches,
      listsGivenApart: 'ifColored',
      cellVias: loaded.layouts && topMaskShapes(loaded.layouts, def.design.name, deck.rules.via.layer),
      masksOf: loaded.layouts && spacerMasksIn(loaded.layouts, def.design.name),
      isWaived: waivers.isEmpty ? undefined : (violation) => waivers.excuses(violation),
    }),
  };
  const report = checkReport(cells, used ? forDesign(loaded, used) : loaded, args.allowNative, waivers, placed);
  return { report, page: () => checkPage(report, cells, loaded, placed) };
}

/** Those that are `used` in a design, or else those that the arguments choose. */
function checkCells(
  loaded: LoadedLibrary,
  args: CheckSettings,
  used: Set<string> | undefined,
  waivers: Waivers,
): CheckedLibrary {
  const { library, deck } = loaded;
  const isChosen = used ? (name: string): boolean => used.has(name) : cellChooser(library, args.cells);
  const chosen = library.cells.filter(({ name }) => isChosen(name));
  const mayStitch = (): boolean => args.allowStitches;
  const drawn = used
    ? verifyLibrary({ ...loaded, library: { ...library, cells: chosen } }, { edges: false, mayStitch })
    : verifyLibrary(loaded, { isChosen, mayStitch });
  if (!used && drawn.checked === 0) {
    const where = args.cells.length > 0 ? '--cells' : listOf(loaded.files);
    throw new InputError(
      where,
      'there is no standard cell here, so nothing can be checked.',
      'Give macros of CLASS CORE.',
    );
  }
  const netlist = args.cdl.length > 0 ? readCdl(args.cdl.map(readTextSource)) : undefined;
  const isUncolored = library.cells.every((cell) => allShapes(cell).every(({ mask }) => !mask));
  const metal = withEditViolations(netlist && !used && isUncolored ? withoutColoring(drawn) : drawn, {
    editViolations: loaded.editViolations?.filter(({ cell }) => isChosen(cell)),
  });
  const below = checkCircuits(loaded, netlist, isChosen, args.allowReordered);
  return {
    ...metal,
    circuits: below?.counts,
    violations: waivers.remaining([
      ...(below?.violations ?? []),
      ...metal.violations,
      ...checkAccess(chosen, deck.rules),
    ]),
    nativeConflicts: waivers.remaining(metal.nativeConflicts),
    notes: [...metal.notes, ...(below?.notes ?? [])],
    unchecked: [...metal.unchecked, ...(below?.unchecked ?? [])],
  };
}

/** Circuits can be compared before a library is coloured. */
const withoutColoring = (verdict: LibraryVerdict): LibraryVerdict => ({
  ...verdict,
  violations: verdict.violations.filter(({ rule }) => rule !== 'uncolored'),
  unchecked: [
    'The colouring, since the library has no masks yet. "sidewall prepare" colours it.',
    ...verdict.unchecked,
  ],
});
