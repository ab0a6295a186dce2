// The operations of the Placement view, and those of the Routing view on the same open design.
import { z } from 'zod';
import { LEGALIZE_METHODS } from '../../../db/legalization.ts';
import { CAUSE_KINDS } from '../../../db/moves.ts';
import { readDef } from '../../../formats/def/read.ts';
import { withRouting } from '../../../formats/def/routing.ts';
import { ORIENTATIONS } from '../../../geometry/transform.ts';
import type { Orientation } from '../../../geometry/transform.ts';
import { checkpoint } from '../../../runtime/jobs/checkpoint.ts';
import { inThread } from '../../../runtime/jobs/thread.ts';
import { validated } from '../../../runtime/validate.ts';
import { flag, index, label, text } from '../../../runtime/workbench/arguments.ts';
import { destination, outputFolder } from '../../../runtime/workbench/exporting.ts';
import { formValues, optionsOf } from '../../../runtime/workbench/forms.ts';
import { givenFileSchema, sourceOf } from '../../../runtime/workbench/given-files.ts';
import {
  changingLibrary,
  onLibrary,
  perLibrary,
  requireBasis,
  requireUpToDate,
} from '../../../runtime/workbench/operation.ts';
import type { Scope } from '../../../runtime/workbench/operation.ts';
import { addDesign, designNames, removeDesign } from '../../../store/designs.ts';
import { resultsOf } from '../../prepare/index.ts';
import { routingOperations } from '../../route/index.ts';
import { LEGALIZE, LEGALIZE_FORM } from '../arguments.ts';
import { legalizeTask } from './exporting.ts';
import { OpenDesign } from './open-design.ts';
import { legalizeSelection } from './selection.ts';

const cause = z.strictObject({
  kind: z.enum(CAUSE_KINDS),
  rule: z.string().optional(),
  instances: z.array(z.string()),
  message: z.string(),
});

const place = z.strictObject({
  x: z.int(),
  y: z.int(),
  orientation: z.enum(Object.keys(ORIENTATIONS) as Orientation[]),
  locked: z.literal(true).optional(),
  lifted: z.literal(true).optional(),
  causes: z.array(cause).optional(),
});

const moves = z.array(z.tuple([index, place.nullable()]).readonly());

const scope = z.union([
  z.literal('all'),
  z.strictObject({ rows: z.array(z.int()).min(1) }),
  z.strictObject({ instances: z.array(index).min(1) }),
]);

const AGAIN = 'No cell was moved. Legalise again.';

/** One design is held in memory at a time. */
const stateOf = perLibrary((): { design?: OpenDesign } => ({}));

export function designOf(opened: Scope, name: string): OpenDesign {
  const state = stateOf(opened);
  if (state.design?.name !== name) state.design = new OpenDesign(opened.library, name);
  return state.design;
}

export const operations = {
  ...routingOperations(designOf),
  addDesign: changingLibrary({ file: givenFileSchema }, async ({ file }, opened, context) => {
    const { library, session } = opened;
    const source = sourceOf(file, session.folder);
    await checkpoint(context, 'Reading');
    withRouting(readDef(source, library.now.imported.library), library.now.imported.library);
    await checkpoint(context, 'Storing');
    requireUpToDate(opened);
    return { name: addDesign(library.file, source), designs: designNames(library.file) };
  }),
  removeDesign: changingLibrary({ design: text }, ({ design }, opened) => {
    const { library } = opened;
    removeDesign(library.file, design);
    stateOf(opened).design = undefined;
    return { designs: designNames(library.file), history: library.log.history() };
  }),
  design: onLibrary({ design: text }, ({ design }, opened) => designOf(opened, design).view()),
  markers: onLibrary({ design: text, original: flag }, async (args, opened, context) => {
    const design = designOf(opened, args.design);
    const preparation = await resultsOf(opened).preparation(context);
    await checkpoint(context, 'Checking');
    return design.markers(preparation, args.original, context);
  }),
  /** With the `basis` of a legalisation, the moves are taken only by the library that they were found for. */
  move: changingLibrary({ design: text, label, moves, basis: text.optional() }, (args, opened) => {
    if (args.basis !== undefined) requireBasis(opened, args.basis, AGAIN);
    return designOf(opened, args.design).move(args.label, args.moves, args.basis === undefined ? 'hand' : 'legalizer');
  }),
  /** Changes nothing: the renderer commits the moves. */
  legalize: onLibrary(
    { design: text, scope, method: z.enum(LEGALIZE_METHODS), minimal: flag },
    async ({ design: name, scope: selection, method, minimal }, opened, context) => {
      const [design, basis] = [designOf(opened, name), opened.library.file.state];
      const preparation = await resultsOf(opened).preparation(context);
      const input = design.engineInput(preparation);
      const result = await legalizeSelection(input, design.places(), selection, { method, minimal }, context);
      const explained = await design.explained(result.moves, preparation, context);
      await checkpoint(context, 'Legalising');
      requireBasis(opened, basis, AGAIN);
      return { ...result, moves: explained, basis };
    },
  ),
  /** Writes a folder, and leaves the stored design as it is, since that has no room for longer rows or more masters. */
  exportLegalized: onLibrary({ ...destination, design: text, form: formValues }, async (given, opened, context) => {
    const choices = optionsOf(LEGALIZE_FORM, given.form, opened.session.folder);
    const { file } = opened.library;
    const { gds, rules } = file.inputs()!;
    const deck = typeof rules === 'string' || choices.masks ? undefined : rules;
    const { path: out } = outputFolder(opened, given, { kind: 'design', hasGds: gds.length > 0, deck });
    const args = validated('legalize', LEGALIZE, { ...choices, library: file.path, out, replace: given.replace });
    const design = designOf(opened, given.design);
    const [places, preparation] = [design.places(), await resultsOf(opened).preparation(context)];
    // The router starts from the old wiring of the cells that have moved. Without it, that wiring goes.
    const bytes =
      places.size === 0
        ? design.def.bytes
        : args.reroute
          ? await design.placedDef(places, preparation, context)
          : (await design.written(places, preparation, context)).bytes;
    const locked = [...places].flatMap(([i, own]) => (own.locked ? design.def.design.instances[i].name : []));
    return inThread(legalizeTask, { args, design: { name: given.design, bytes }, locked }, context);
  }),
};
