// `check` of a masks.gds, from its shapes alone.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LayerReader } from '../../formats/gds/layer-reader.ts';
import { readMasksGds } from '../../formats/gds/read-masks.ts';
import { masksCheckHtml, masksCheckReport } from '../../formats/report/masks-check.ts';
import type { MasksCheckReport } from '../../formats/report/masks-check.ts';
import type { JobContext } from '../../jobs/jobs.ts';
import { InputError } from '../../model/errors.ts';
import type { Target } from '../../model/masks.ts';
import { PROCESSES } from '../../model/processes/index.ts';
import { checkMasksArguments } from '../arguments.ts';
import type { CheckMasksArguments } from '../arguments.ts';
import { readSource } from '../read-source.ts';
import { layerMapAt, readInputs, reportFolder } from '../inputs.ts';
import { citing, sourcesOf } from '../sources.ts';
import type { Cited } from '../sources.ts';
import { waiversOf } from '../waivers.ts';
import { cellsOf, settingsIn, withFiles } from './command.ts';
import { chooseParts, knownLayers } from './layer-choice.ts';
import { loadProcess } from './processes.ts';
import { resolveRules } from './solve.ts';
import { describedBy, emptyLayer, gridOf, withPinRules } from './target.ts';

export async function checkMasks(args: CheckMasksArguments, context: JobContext): Promise<Cited<MasksCheckReport>> {
  const process = await loadProcess(args.process);
  const { settings, paths } = withFiles(args.process, settingsIn(args, checkMasksArguments.shape));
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
  await folder?.write(citing(sources, report, { 'report.html': masksCheckHtml(report) }), context);
  return { ...report, sources };
}
