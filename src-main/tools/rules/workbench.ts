// The operations of the Rules view.
import { z } from 'zod';
import type { Rules } from '../../db/rules.ts';
import { deriveDeck } from '../../formats/rules/derive/derive.ts';
import { withMaskCount } from '../../formats/rules/fit.ts';
import { presetRules, PRESETS } from '../../formats/rules/presets.ts';
import { parseRules, readRules } from '../../formats/rules/read.ts';
import { rulesToJson } from '../../formats/rules/schema.ts';
import type { RulesJson } from '../../formats/rules/schema.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import { deckName, label, rulesFile } from '../../runtime/workbench/arguments.ts';
import { givenFileSchema, sourceOf } from '../../runtime/workbench/given-files.ts';
import { changingLibrary, onLibrary } from '../../runtime/workbench/operation.ts';
import { resultsOf } from '../prepare/index.ts';

const rulesEdit = z.union([deckName, rulesFile]);

export const operations = {
  /** A deck to start from. */
  deck: onLibrary(
    { from: z.union([z.enum(['technology', ...PRESETS]), givenFileSchema]) },
    ({ from }, { library, session }) => {
      const imported = library.now.imported.library;
      const jsonOf = (rules: Rules, basedOn?: string): RulesJson => ({
        basedOn,
        ...rulesToJson(withMaskCount(rules, imported)),
      });
      if (from === 'technology') return jsonOf(deriveDeck(imported).rules, from);
      if (typeof from === 'string') return jsonOf(presetRules(from, imported.technology), from);
      const source = library.note(sourceOf(from, session.folder));
      return jsonOf(readRules(source, imported.technology), parseRules(source).json.basedOn);
    },
  ),
  readRules: onLibrary({ rules: rulesFile }, ({ rules }, { library }) =>
    readRules({ name: rules.name, bytes: Buffer.from(rules.text) }, library.now.imported.library.technology),
  ),
  tryRules: onLibrary({ rules: rulesEdit }, async ({ rules }, scope, context) => {
    await checkpoint(context, 'Reading');
    const snapshot = scope.library.load(rules);
    return { ...(await resultsOf(scope).analyse(snapshot, context)), notes: snapshot.imported.notes };
  }),
  setRules: changingLibrary({ label, rules: rulesEdit }, (args, { library }) =>
    library.setRules(args.label, args.rules),
  ),
};
