// Where the workbench's outputs go.
import { OutputFolder } from '../outputs/folder.ts';
import type { Destination } from '../outputs/plan.ts';
import { flag, text } from './arguments.ts';
import type { Scope } from './operation.ts';

/** Without `replace`, a folder in which anything would be replaced is refused with a question. */
export const destination = { out: text, replace: flag };

export const outputFolder = (
  { library, session }: Partial<Scope> & Pick<Scope, 'session'>,
  { out, replace }: { out: string; replace: boolean },
  what: Pick<Destination, 'kind' | 'subject' | 'hasGds' | 'deck'> & Partial<Pick<Destination, 'origins'>>,
): OutputFolder =>
  new OutputFolder({
    ...what,
    out: session.folder.resolve(out),
    replace,
    asksAlways: true,
    inputs: library ? [library.file.path] : [],
    origins: [...(library?.origins() ?? []), ...(what.origins ?? [])],
  });
