// The operations of the Placement view.
import { z } from 'zod';
import { readDef } from '../../formats/def/read.ts';
import { withRouting } from '../../formats/def/wiring.ts';
import { checkpoint } from '../../jobs/checkpoint.ts';
import { LEGALIZE_METHODS } from '../../model/legalization.ts';
import { addDesign, designNames, removeDesign } from '../../store/designs.ts';
import { legalizePart } from '../legalize-part.ts';
import { flag, label, moves, scope, text } from './arguments.ts';
import { givenFileSchema, sourceOf } from './given-files.ts';
import { changingLibrary, onLibrary, requireBasis, requireUpToDate } from './operation.ts';

const AGAIN = 'No cell was moved. Legalise again.';

export const designOperations = {
  addDesign: changingLibrary({ file: givenFileSchema }, async ({ file }, opened, context) => {
    const { library, session } = opened;
    const source = sourceOf(file, session.folder);
    await checkpoint(context, 'Reading');
    withRouting(readDef(source, library.now.imported.library), library.now.imported.library);
    await checkpoint(context, 'Storing');
    requireUpToDate(opened);
    return { name: addDesign(library.file, source), designs: designNames(library.file) };
  }),
  removeDesign: changingLibrary({ design: text }, ({ design }, { library, session }) => {
    removeDesign(library.file, design);
    session.opened!.design = undefined;
    return { designs: designNames(library.file), history: library.log.history() };
  }),
  design: onLibrary({ design: text }, ({ design }, { session }) => session.design(design).view()),
  markers: onLibrary({ design: text, original: flag }, async (args, { analyst, session }, context) => {
    const design = session.design(args.design);
    const preparation = await analyst.preparation(context);
    await checkpoint(context, 'Checking');
    return design.markers(preparation, args.original, context);
  }),
  /** With the `basis` of a legalisation, the moves are taken only by the library that they were found for. */
  move: changingLibrary({ design: text, label, moves, basis: text.optional() }, (args, opened) => {
    if (args.basis !== undefined) requireBasis(opened, args.basis, AGAIN);
    return opened.session.design(args.design).move(args.label, args.moves);
  }),
  /** Changes nothing: the renderer commits the moves. */
  legalize: onLibrary(
    { design: text, scope, method: z.enum(LEGALIZE_METHODS), minimal: flag },
    async ({ design: name, scope: part, method, minimal }, opened, context) => {
      const { analyst, session, library } = opened;
      const [design, basis] = [session.design(name), library.file.state];
      const input = design.engineInput(await analyst.preparation(context));
      const result = await legalizePart(input, design.places(), part, { method, minimal }, context);
      await checkpoint(context, 'Legalising');
      requireBasis(opened, basis, AGAIN);
      return { ...result, basis };
    },
  ),
};
