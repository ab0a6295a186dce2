// `check` of a masks.gds, from its shapes alone.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import type { Target } from '../../db/masks.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { layerMapAt, readInputs, reportFolder } from '../../runtime/library/inputs.ts';
import { reportFiles, sourcesOf } from '../../runtime/library/sources.ts';
import type { WithSources } from '../../runtime/library/sources.ts';
import { readSource } from '../../runtime/read-source.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { CHECK_MASKS } from './arguments.ts';
import { LayerReader } from './formats/layer-reader.ts';
import { readMasksGds } from './formats/read-masks.ts';
import { PROCESSES } from './process-list.ts';
import { processNamed } from './processes.ts';
import { masksCheckReport } from './report/check.ts';
import type { MasksCheckReport } from './report/check.ts';
import { masksCheckPage } from './report/page.ts';
import { resolveRules } from './solve.ts';
import { chooseParts, knownLayers } from './target/layer-choice.ts';
import { describedBy, emptyLayer, gridOf, withPinRules } from './target/target.ts';
import { cellsOf, settingsIn, withFiles } from './tool.ts';

export type CheckMasksResult = WithSources<MasksCheckReport>;

export async function verifyMasks(args: OptionsOf<typeof CHECK_MASKS>, context: JobContext): Promise<CheckMasksResult> {
  const process = processNamed(args.process);
  const { settings, paths } = withFiles(args.process, settingsIn(args, CHECK_MASKS));
  if (args.gds.length === 0) throw new InputError(undefined, 'No masks are given.', 'Give --gds masks.gds.');
  const waivers = waiversOf(args);
  const folder = reportFolder(args, paths);
  const gds = args.gds.map(readSource);
  // A LEF gives only what its technology says of the layer, from which the rules take their defaults.
  const hasLef = args.demo || args.library !== undefined || args.lef.length > 0;
  const inputs = hasLef ? { ...readInputs({ ...args, gds: [] }), gds: [], edits: undefined } : undefined;
  const loaded = inputs && cellsOf(inputs);
  const library = loaded?.library;
  const beside = join(dirname(args.gds[0]), 'layers.map');
  const isBeside = args.layerMap === undefined && /[^\d\s/,]/.test(args.layer) && existsSync(beside);
  const map = knownLayers(library, layerMapAt(isBeside ? beside : args.layerMap));
  const parts = chooseParts(args.layer, library?.technology.layers ?? [], map, () => new LayerReader(gds, []).layers());

  const drawn = parts.map((part) => part.drawn);
  const { reader, isLibrary, sheets, empty } = readMasksGds(gds, drawn, args.top);
  if (sheets.every(({ sheet }) => sheet.rects.length === 0)) throw emptyLayer(parts, gds[0].name, reader.layers());
  const plain: Target = {
    ...describedBy(parts),
    source: isLibrary ? 'cells' : 'layout',
    sheets: sheets.map(({ sheet }) => sheet),
    skipped: empty.map(({ name, bounds }) => ({
      name,
      bounds,
      reason: 'It has an outline, but no shapes and no masks.',
    })),
    grid: library?.technology.grid ?? gridOf(reader.gds),
    notes: isBeside ? [`The layer numbers are those of ${beside}.`] : [],
  };
  const target = loaded ? withPinRules(plain, loaded) : plain;
  const resolved = resolveRules(args.process, process, settings, target);
  const verdicts = sheets.map(({ sheet, shapes }) => process.check(sheet, shapes, resolved.rules));
  const about = { process: args.process, title: PROCESSES[args.process].title, titles: process.figures };
  const report = masksCheckReport(about, target, resolved, verdicts, waivers);
  const sources = sourcesOf(args, inputs, { gds, layerMap: isBeside ? beside : args.layerMap, settings: paths });
  await folder?.write(reportFiles(report, masksCheckPage(report), sources), context);
  return { ...report, sources };
}
