// `check` of a masks.gds, from its shapes alone.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import type { MaskShapes, TargetLayer } from '../../db/masks.ts';
import type { Source } from '../../formats/source.ts';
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
import { cellsOf, readSettings } from './inputs.ts';
import { processNamed } from './processes.ts';
import { masksCheckReport } from './report/json.ts';
import type { MasksCheckReport } from './report/json.ts';
import { masksCheckPage } from './report/page.ts';
import { maskJob } from './solve.ts';
import { chooseLayers, knownLayers } from './target/layer-choice.ts';
import { describedBy, emptyLayer, gridOf, withPinRules } from './target/target.ts';
import type { Cells } from './target/target.ts';

type Options = OptionsOf<typeof CHECK_MASKS>;
export type CheckMasksResult = WithSources<MasksCheckReport>;

export async function verifyMasks(args: Options, context: JobContext): Promise<CheckMasksResult> {
  const { settings, paths } = readSettings(args.process, args, CHECK_MASKS);
  if (args.gds.length === 0) throw new InputError(undefined, 'No masks are given.', 'Give --gds masks.gds.');
  const folder = reportFolder(args, paths);
  const gds = args.gds.map(readSource);
  // A LEF gives only what its technology says of the layer, from which the rules take their defaults.
  const hasLef = args.demo || args.library !== undefined || args.lef.length > 0;
  const inputs = hasLef
    ? { ...readInputs({ ...args, gds: [], masks: undefined }), gds: [], edits: undefined }
    : undefined;
  const waivers = waiversOf(args, inputs);
  const loaded = inputs && cellsOf(inputs);
  const beside = mapBeside(args);
  const layerMap = beside ?? args.layerMap;
  const { target, shapes } = readTarget(gds, args, layerMapAt(layerMap), loaded);
  if (beside) target.notes.push(`The layer numbers are those of ${beside}.`);

  const job = maskJob(args.process, settings, target);
  const verdicts = target.sheets.map((sheet, i) => processNamed(job.process).check(sheet, shapes[i], job.rules));
  const report = masksCheckReport(job, verdicts, waivers);
  const sources = sourcesOf(args, inputs, { gds, layerMap, settings: paths });
  await folder?.write(reportFiles(report, masksCheckPage(report), sources), context);
  return { ...report, sources };
}

/** The layers.map of the run, which gives a layer's name its number. */
function mapBeside({ gds, layer, layerMap }: Options): string | undefined {
  const path = join(dirname(gds[0]), 'layers.map');
  return layerMap === undefined && /[^\d\s/,]/.test(layer) && existsSync(path) ? path : undefined;
}

/** The drawn layer, and for each of its sheets the shapes that are to print it. */
function readTarget(
  gds: Source[],
  { layer, top }: Options,
  layerMap: Source | undefined,
  loaded: Cells | undefined,
): { target: TargetLayer; shapes: MaskShapes[] } {
  const technology = loaded?.library.technology;
  const map = knownLayers(loaded?.library, layerMap);
  const joined = chooseLayers(layer, technology?.layers ?? [], map, () => new LayerReader(gds, []).layers());
  const numbers = joined.map(({ drawn }) => drawn);
  const { reader, isLibrary, sheets, empty } = readMasksGds(gds, numbers, top);
  if (sheets.every(({ sheet }) => sheet.rects.length === 0)) throw emptyLayer(joined, gds[0].name, reader.layers());
  const reason = 'It has an outline, but no shapes and no masks.';
  const target: TargetLayer = {
    ...describedBy(joined),
    source: isLibrary ? 'cells' : 'layout',
    sheets: sheets.map(({ sheet }) => sheet),
    skipped: empty.map(({ name, bounds }) => ({ name, bounds, reason })),
    grid: technology?.grid ?? gridOf(reader.gds),
    notes: [],
  };
  return { target: loaded ? withPinRules(target, loaded) : target, shapes: sheets.map(({ shapes }) => shapes) };
}
