import { checkLibrary } from '../check/library.ts';
import type { LibraryVerdict } from '../check/library.ts';
import { checkPlacement } from '../check/placement/index.ts';
import { readCdl } from '../formats/cdl/index.ts';
import { readDef } from '../formats/def/read.ts';
import { formatJson } from '../formats/json.ts';
import { checkHtml, checkReport } from '../formats/report/check.ts';
import type { CheckReport } from '../formats/report/check.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { allShapes } from '../model/cell.ts';
import { InputError } from '../model/errors.ts';
import { listOf } from '../model/text.ts';
import type { CheckArguments } from './arguments.ts';
import { checkCircuits } from './check-circuits.ts';
import type { CircuitsVerdict } from './check-circuits.ts';
import { withEditFaults } from './edited.ts';
import { readSource, readTextSource } from './read-source.ts';
import { readInputs, reportFolder } from './inputs.ts';
import { cellChooser, forDesign, loadLibrary } from './load.ts';
import { paddingOf } from './padding.ts';

/** Verifies a library or, given a design, its placement and the masters that it uses. */
export async function check(args: CheckArguments, context: JobContext): Promise<CheckReport> {
  if (args.def !== undefined && args.cells.length > 0)
    throw new InputError('--cells', 'a design is checked whole, with all the masters that it uses.');
  const folder = reportFolder(args);
  const loaded = loadLibrary(readInputs(args));
  const { library, deck } = loaded;
  const def = args.def === undefined ? undefined : readDef(readSource(args.def), library);
  const used = new Set(def?.design.instances.map(({ master }) => library.cells[master].name));
  const isChosen = def ? (name: string): boolean => used.has(name) : cellChooser(library, args.cells);
  const mayStitch = (): boolean => args.allowStitches;
  const drawn = def
    ? checkLibrary({ ...library, cells: library.cells.filter(({ name }) => used.has(name)) }, deck.rules, {
        edges: false,
        mayStitch,
      })
    : checkLibrary(library, deck.rules, { isChosen, mayStitch });
  if (!def && drawn.checked === 0) {
    const where = args.cells.length > 0 ? '--cells' : listOf(loaded.files);
    throw new InputError(
      where,
      'there is no standard cell here, so nothing can be checked.',
      'Give macros of CLASS CORE.',
    );
  }
  const netlist = args.cdl.length > 0 ? readCdl(args.cdl.map(readTextSource)) : undefined;
  const isUncolored = library.cells.every((cell) => allShapes(cell).every(({ mask }) => !mask));
  const verdict = withCircuits(
    withEditFaults(netlist && !def && isUncolored ? withoutColoring(drawn) : drawn, {
      editFaults: loaded.editFaults?.filter(({ cell }) => isChosen(cell)),
    }),
    checkCircuits(loaded, netlist, isChosen, args.allowReordered),
  );
  const placed = def && {
    def,
    design: def.design,
    verdict: checkPlacement(def.design, library, deck.rules, { padding: paddingOf(library, args.padding) }),
  };
  const report = checkReport(verdict, def ? forDesign(loaded, used) : loaded, args.allowNative, placed);
  await folder?.write(
    { 'report.json': formatJson(report), 'report.html': checkHtml(report, verdict, loaded, placed) },
    context,
  );
  return report;
}

/** Circuits can be compared before a library is coloured. */
const withoutColoring = (verdict: LibraryVerdict): LibraryVerdict => ({
  ...verdict,
  violations: verdict.violations.filter(({ rule }) => rule !== 'uncolored'),
  caveats: [
    {
      scope: 'verdict',
      text: 'The library has no masks yet, so its colouring is not checked. "sidewall prepare" colours it.',
    },
    ...verdict.caveats,
  ],
});

const withCircuits = (verdict: LibraryVerdict, below?: CircuitsVerdict): Parameters<typeof checkReport>[0] => ({
  ...verdict,
  circuits: below?.counts,
  violations: [...(below?.violations ?? []), ...verdict.violations],
  caveats: [
    ...verdict.caveats,
    ...[...(below?.notes ?? []), ...(below?.unchecked ?? [])].map((text) => ({ scope: 'verdict' as const, text })),
  ],
});
