// The sweep of the Release view.
import { z } from 'zod';
import { text } from '../../runtime/workbench/arguments.ts';
import { onLibrary } from '../../runtime/workbench/operation.ts';
import { sweepRule } from './points.ts';
import { sweepReport } from './report/json.ts';

const value = z.number().min(0);

export const operations = {
  sweep: onLibrary({ rule: text, from: value, to: value, step: value.optional() }, (range, scope, context) => {
    const { library, session } = scope;
    const swept: Parameters<typeof sweepRule>[1] = {
      rules: library.now.rules,
      load(file) {
        const { imported, cells } = library.load(file);
        return { library: { ...imported.library, cells: [...cells] }, deck: imported.deck };
      },
      isChosen: () => true,
    };
    // The progress is that of the values, and not of the cells at each.
    return library.withJobs(session.pools.batch, { signal: context.signal }, true, async (jobs) =>
      sweepReport(await sweepRule(range, swept, jobs, library.whileOpen(context))),
    );
  }),
};
