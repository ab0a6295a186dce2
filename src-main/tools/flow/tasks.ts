import type { Source } from '../../formats/source.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import type { FlowOptions } from './arguments.ts';
import { runFlow } from './tool.ts';

/** The workbench's run, in a thread of its own, so that it holds up no edit and can be stopped at once. */
export const flowTask = defineTask('flow.run', ({ args, design }: { args: FlowOptions; design: Source }, context) =>
  runFlow(args, context, design),
);
