import { checkLibrary } from '../check/library.ts';
import { formatJson } from '../formats/json.ts';
import { checkHtml, checkReport } from '../formats/report/check.ts';
import type { CheckReport } from '../formats/report/check.ts';
import type { CheckArguments } from './arguments.ts';
import { writeOutputs } from './files.ts';
import { inputPaths, readInputs } from './inputs.ts';
import { cellChooser, loadLibrary } from './load.ts';

export function check(args: CheckArguments): CheckReport {
  const loaded = loadLibrary(readInputs(args));
  const { library, deck } = loaded;
  const verdict = checkLibrary(library, deck.rules, cellChooser(library, args.cells));
  const report = checkReport(verdict, loaded, args.allowNative);
  if (args.out !== undefined) {
    writeOutputs(
      args.out,
      { 'report.json': formatJson(report), 'report.html': checkHtml(report, verdict, loaded) },
      inputPaths(args),
    );
  }
  return report;
}
