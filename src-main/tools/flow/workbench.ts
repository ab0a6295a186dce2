// The workbench's one action, from a stored design as it is placed now to its masks.
import { inThread } from '../../runtime/jobs/thread.ts';
import { validated } from '../../runtime/validate.ts';
import { text } from '../../runtime/workbench/arguments.ts';
import { destination, outputFolder } from '../../runtime/workbench/exporting.ts';
import { formValues, optionsOf } from '../../runtime/workbench/forms.ts';
import { onLibrary } from '../../runtime/workbench/operation.ts';
import { designOf } from '../legalize/index.ts';
import { resultsOf } from '../prepare/index.ts';
import { CHOICES, FLOW } from './arguments.ts';
import { withPathResolved } from './plan.ts';
import { flowTask } from './tasks.ts';

export const operations = {
  flow: onLibrary({ ...destination, design: text, choices: formValues }, async (given, scope, context) => {
    const { file } = scope.library;
    const { path: out } = outputFolder(scope, given, { kind: 'flow', hasGds: file.inputs()!.gds.length > 0 });
    const choices = optionsOf(CHOICES, given.choices, scope.session.folder);
    const set = choices.set.map((own) => withPathResolved(own, (path) => scope.session.folder.resolve(path)));
    const args = validated('flow', FLOW, { ...choices, set, library: file.path, out, replace: given.replace });
    const open = designOf(scope, given.design);
    const places = open.places();
    const bytes =
      places.size > 0
        ? await open.placedDef(places, await resultsOf(scope).preparation(context), context)
        : open.def.bytes;
    return inThread(flowTask, { args, design: { name: given.design, bytes } }, context);
  }),
};
