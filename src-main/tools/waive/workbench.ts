// The operations on the open library's waivers.
import { z } from 'zod';
import { isAimless, readWaivers, waiverSchema } from '../../formats/waivers.ts';
import { givenFileSchema, sourceOf } from '../../runtime/workbench/given-files.ts';
import { changingLibrary } from '../../runtime/workbench/operation.ts';
import { waiverCommand } from '../../store/waivers.ts';

const waivers = z.array(waiverSchema.refine((own) => !isAimless(own), 'names no cell, instance or net')).default([]);

export const operations = {
  waive: changingLibrary({ added: waivers, removed: waivers }, ({ added, removed }, { library }) =>
    library.commit(waiverCommand(library.log, added, removed)),
  ),
  importWaivers: changingLibrary({ file: givenFileSchema }, ({ file }, { library, session }) =>
    library.commit(waiverCommand(library.log, readWaivers(sourceOf(file, session.folder)), [])),
  ),
};
