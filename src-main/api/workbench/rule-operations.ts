// The operations of the Rules view.
import { z } from 'zod';
import { deriveDeck } from '../../engines/rules/derive.ts';
import { PRESETS, presetSource } from '../../formats/rules/presets.ts';
import { readRules } from '../../formats/rules/read.ts';
import { rulesToJson } from '../../formats/rules/schema.ts';
import { checkpoint } from '../../jobs/checkpoint.ts';
import { label, rulesEdit, rulesFile } from './arguments.ts';
import { givenFileSchema, sourceOf } from './given-files.ts';
import { changingLibrary, onLibrary } from './operation.ts';

export const ruleOperations = {
  /** A deck to start from. */
  deck: onLibrary(
    { from: z.union([z.enum(['technology', ...PRESETS]), givenFileSchema]) },
    ({ from }, { library, session }) => {
      const imported = library.now.imported.library;
      if (from === 'technology') return rulesToJson(deriveDeck(imported).rules);
      const source = typeof from === 'string' ? presetSource(from) : library.note(sourceOf(from, session.folder));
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
  setRules: changingLibrary({ label, rules: rulesEdit }, (args, { library }) =>
    library.setRules(args.label, args.rules),
  ),
};
