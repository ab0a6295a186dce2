// Everything that the renderer can ask for. Both shells go through this one table.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { deriveDeck } from '../../engines/rules/derive.ts';
import { readDef } from '../../formats/def/read.ts';
import { deviceLayers } from '../../formats/gds/devices.ts';
import { PRESETS, presetSource } from '../../formats/rules/presets.ts';
import { readRules } from '../../formats/rules/read.ts';
import { rulesToJson } from '../../formats/rules/schema.ts';
import type { JobContext } from '../../jobs/jobs.ts';
import { InputError } from '../../model/errors.ts';
import { LEGALIZE_METHODS } from '../../model/legalization.ts';
import { addDesign, designNames, removeDesign } from '../../store/designs.ts';
import { writeOutputs } from '../files.ts';
import { legalizePart } from '../legalize-part.ts';
import { call } from '../operations.ts';
import { checkpoint } from '../run.ts';
import {
  accessOptions,
  cellEdit,
  deckName,
  flag,
  label,
  moves,
  picks,
  rulesEdit,
  rulesFile,
  scope,
  text,
} from './arguments.ts';
import { givenFileSchema, inspect, sourceOf } from './given-files.ts';
import { demoFiles, importFiles, keepDropped, libraryPath, sortFiles, stemOf } from './importing.ts';
import { readPreferences, savePreferences, themeSchema } from './preferences.ts';
import { promoteCells } from './promoting.ts';
import type { Opened, Session } from './session.ts';

export interface Operation<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  schema: Schema;
  run: (args: z.output<Schema>, session: Session, context: JobContext) => Result | Promise<Result>;
}

const operation = <Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  run: Operation<z.ZodObject<Shape>, Result>['run'],
): Operation<z.ZodObject<Shape>, Result> => ({ schema: z.strictObject(shape), run });

/** An operation on the open library. */
const onLibrary = <Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  run: (args: z.output<z.ZodObject<Shape>>, opened: Opened & { session: Session }, context: JobContext) => Result,
): Operation<z.ZodObject<Shape & { library: typeof text }>, Awaited<Result>> =>
  operation({ ...shape, library: text }, async (args, session, context): Promise<Awaited<Result>> => {
    const opened = session.using((args as { library: string }).library);
    return await run(args as z.output<z.ZodObject<Shape>>, { ...opened, session }, context);
  });

const files = z.array(givenFileSchema).min(1);
const draft = { cell: text, edit: cellEdit.optional() };

export async function openDemo(session: Session, context: JobContext): Promise<ReturnType<Session['open']>> {
  const path = session.folder.resolve('demo.swlib');
  if (!existsSync(path)) await importFiles(path, demoFiles(), undefined, context);
  return session.open(path);
}

export const operations = {
  session: operation({}, (_, { folder, opened, firstDesign }) => {
    const { theme, recent } = readPreferences(folder);
    const library = opened?.library.file.path;
    return { theme, recent: recent.filter((path) => folder.has(path)), root: folder.root, library, firstDesign };
  }),
  setTheme: operation({ theme: themeSchema }, (changes, { folder }) => savePreferences(folder, changes)),
  browse: operation({ path: text }, ({ path }, { folder }) => folder.list(path)),
  /** Also proposes a name for a library of these files. */
  inspect: operation({ files }, (args, { folder }) => {
    const found = args.files.map((file) => inspect(sourceOf(file, folder)));
    const largest = found.indexOf(found.filter(({ kind }) => kind === 'lef').sort((a, b) => b.size - a.size)[0]);
    const lef = args.files[largest] as (typeof args.files)[number] | undefined;
    const beside = lef && 'path' in lef && !folder.root ? dirname(lef.path) : '';
    return { files: found, proposal: libraryPath(folder, join(beside, stemOf(found[largest]?.name ?? ''))) };
  }),

  demo: operation({}, (_, session, context) => openDemo(session, context)),
  open: operation({ path: text }, ({ path }, session) => session.open(session.folder.resolve(path))),
  openDropped: operation({ file: givenFileSchema }, ({ file }, session) => {
    const { folder } = session;
    return session.open('path' in file ? folder.resolve(file.path) : keepDropped(folder, sourceOf(file, folder)));
  }),
  import: operation({ files, path: text, rules: deckName.optional(), add: flag }, async (args, session, context) => {
    const path = session.folder.resolve(args.add || /\.swlib$/i.test(args.path) ? args.path : `${args.path}.swlib`);
    if (!args.add && existsSync(path))
      throw new InputError(path, 'this file exists already.', 'Give the new library another name.');
    const sources = args.files.map((file) => sourceOf(file, session.folder));
    await importFiles(path, sortFiles(sources), args.rules, context);
    return session.open(path);
  }),
  close: operation({}, (_, session) => session.closeLibrary()),
  saveFile: operation({ path: text, base64: z.string() }, ({ path, base64 }, { folder }) => {
    if (!/\.(png|svg|json)$/i.test(path)) throw new InputError(path, 'the name must end in .png, .svg or .json.');
    const target = folder.resolve(path);
    return writeOutputs(dirname(target), { [basename(target)]: Buffer.from(base64, 'base64') }, [])[0];
  }),

  view: onLibrary({}, (_, { library }) => library.view()),
  analyse: onLibrary({}, (_, { library, analyst }, context) => analyst.analyse(library.now, context)),
  run: onLibrary({ cells: z.array(text), ...accessOptions }, ({ cells, method, engine }, { analyst }, context) =>
    analyst.run(cells, { method, engine }, context),
  ),
  export: onLibrary(
    { out: text, design: text.optional(), cells: z.array(text).default([]), promote: flag, recolor: flag },
    async (args, { library, session }, context) => {
      const paths = { library: library.file.path, out: session.folder.resolve(args.out) };
      const result = await call('export', { ...args, ...paths }, context);
      const { run, notes } = result;
      if (!('after' in result))
        return { run, notes, faults: result.violations.length, nativeConflicts: result.summary.nativeConflicts };
      const { conflicts, accessConflicts, violations, nativeConflicts } = result.after;
      return {
        run,
        notes,
        faults: conflicts + accessConflicts + violations + result.faultyMasters.length,
        nativeConflicts,
      };
    },
  ),

  devices: onLibrary({ cell: text }, ({ cell }, { library, analyst }) => {
    analyst.warmUp();
    return deviceLayers(library.now.layouts(), library.now.rules.pins.layer, cell);
  }),
  access: onLibrary(draft, ({ cell, edit }, { library, analyst }, context) =>
    analyst.liveAccess(library.draft(cell, edit), context),
  ),
  coloring: onLibrary(draft, ({ cell, edit }, { library, analyst }, context) =>
    analyst.liveColoring(library.draft(cell, edit), context),
  ),
  solve: onLibrary({ ...draft, picks }, (args, { library, analyst }, context) =>
    analyst.livePicks(library.draft(args.cell, args.edit), args.picks, context),
  ),
  edit: onLibrary({ label, edits: z.array(z.tuple([text, cellEdit])) }, (args, { library }) => {
    const edits = new Map(args.edits);
    return library.editCells(args.label, [...edits.keys()], (_, name) => edits.get(name)!);
  }),
  promote: onLibrary({ cells: z.array(text), picks: picks.optional() }, (args, opened, context) =>
    promoteCells(opened, args.cells, args.picks, context),
  ),
  undo: onLibrary({}, (_, { library }) => library.step('undo')),
  redo: onLibrary({}, (_, { library }) => library.step('redo')),

  /** A deck to start from. */
  deck: onLibrary(
    { from: z.union([z.enum(['technology', ...PRESETS]), givenFileSchema]) },
    ({ from }, { library, session }) => {
      const imported = library.now.imported.library;
      if (from === 'technology') return rulesToJson(deriveDeck(imported).rules);
      const source = typeof from === 'string' ? presetSource(from) : sourceOf(from, session.folder);
      return rulesToJson(readRules(source, imported.technology));
    },
  ),
  readRules: onLibrary({ rules: rulesFile }, ({ rules }, { library }) =>
    readRules({ name: rules.name, bytes: Buffer.from(rules.text) }, library.now.imported.library.technology),
  ),
  tryRules: onLibrary({ rules: rulesEdit }, async ({ rules }, { library, analyst }, context) => {
    await checkpoint(context, 'Reading');
    const snapshot = library.load(rules);
    return { ...(await analyst.analyse(snapshot, context)), notes: snapshot.imported.notes };
  }),
  setRules: onLibrary({ label, rules: rulesEdit }, (args, { library }) => library.setRules(args.label, args.rules)),

  addDesign: onLibrary({ file: givenFileSchema }, async ({ file }, { library, session }, context) => {
    const source = sourceOf(file, session.folder);
    await checkpoint(context, 'Reading');
    readDef(source, library.now.imported.library);
    await checkpoint(context, 'Storing');
    return { name: addDesign(library.file, source), designs: designNames(library.file) };
  }),
  removeDesign: onLibrary({ design: text }, ({ design }, { library, session }) => {
    removeDesign(library.file, design);
    session.opened!.design = undefined;
    return { designs: designNames(library.file), history: library.log.history() };
  }),
  design: onLibrary({ design: text }, ({ design }, { session }) => session.design(design).view()),
  markers: onLibrary({ design: text, original: flag }, async (args, { analyst, session }, context) => {
    const design = session.design(args.design);
    const preparation = await analyst.preparation(context);
    await checkpoint(context, 'Checking');
    return design.markers(preparation, args.original);
  }),
  move: onLibrary({ design: text, label, moves }, (args, { session }) =>
    session.design(args.design).move(args.label, args.moves),
  ),
  /** Changes nothing: the renderer commits the moves. */
  legalize: onLibrary(
    { design: text, scope, method: z.enum(LEGALIZE_METHODS), minimal: flag },
    async ({ design: name, scope: part, method, minimal }, { analyst, session }, context) => {
      const design = session.design(name);
      const input = design.engineInput(await analyst.preparation(context));
      return legalizePart(input, design.places(), part, { method, minimal }, context);
    },
  ),
};
