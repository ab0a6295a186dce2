import { checkLibrary } from '../check/library.ts';
import { checkPlacement } from '../check/placement/index.ts';
import { readDef } from '../formats/def/read.ts';
import { formatJson } from '../formats/json.ts';
import { checkHtml, checkReport } from '../formats/report/check.ts';
import type { CheckReport } from '../formats/report/check.ts';
import { InputError } from '../model/errors.ts';
import type { CheckArguments } from './arguments.ts';
import { withEditFaults } from './edited.ts';
import { readSource, writeOutputs } from './files.ts';
import { inputPaths, readInputs } from './inputs.ts';
import { cellChooser, forDesign, loadLibrary } from './load.ts';
import { paddingOf } from './padding.ts';

/** Verifies a library or, given a design, its placement and the masters that it uses. */
export function check(args: CheckArguments): CheckReport {
  if (args.def !== undefined && args.cells.length > 0)
    throw new InputError('--cells', 'a design is checked whole, with all the masters that it uses.');
  const loaded = loadLibrary(readInputs(args));
  const { library, deck } = loaded;
  const def = args.def === undefined ? undefined : readDef(readSource(args.def), library);
  const used = new Set(def?.design.instances.map(({ master }) => library.cells[master].name));
  const isChosen = def ? (name: string): boolean => used.has(name) : cellChooser(library, args.cells);
  const drawn = def
    ? checkLibrary({ ...library, cells: library.cells.filter(({ name }) => used.has(name)) }, deck.rules, {
        edges: false,
      })
    : checkLibrary(library, deck.rules, { isChosen });
  const verdict = withEditFaults(drawn, { editFaults: loaded.editFaults?.filter(({ cell }) => isChosen(cell)) });
  const placed = def && {
    def,
    design: def.design,
    verdict: checkPlacement(def.design, library, deck.rules, { padding: paddingOf(library, args.padding) }),
  };
  const report = checkReport(verdict, def ? forDesign(loaded, used) : loaded, args.allowNative, placed);
  if (args.out !== undefined) {
    writeOutputs(
      args.out,
      { 'report.json': formatJson(report), 'report.html': checkHtml(report, verdict, loaded, placed) },
      inputPaths(args),
    );
  }
  return report;
}
