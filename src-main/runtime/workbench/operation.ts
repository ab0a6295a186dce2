// An operation that a view can call: its arguments' schema, and what it does.
import { z } from 'zod';
import { remember } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import type { JobContext } from '../jobs/context.ts';
import { text } from './arguments.ts';
import { OpenLibrary } from './open-library.ts';
import type { Session } from './session.ts';

export interface Operation<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  schema: Schema;
  run: (args: z.output<Schema>, session: Session, context: JobContext) => Result | Promise<Result>;
}

export const operation = <Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  run: Operation<z.ZodObject<Shape>, Result>['run'],
): Operation<z.ZodObject<Shape>, Result> => ({ schema: z.strictObject(shape), run });

/** What an operation on the open library works with. */
export interface Scope {
  library: OpenLibrary;
  session: Session;
  viewer?: string;
}

/** What a tool holds in memory for an open library. It is made afresh when the library's files change. */
export function perLibrary<State>(make: (scope: Scope) => State): (scope: Scope) => State {
  const states = new WeakMap<object, State>();
  return (scope) => remember(states, scope.library.stateKey, () => make(scope));
}

/** A viewer is refused once anything else has changed the library. */
const address = { library: text, viewer: text.optional() };

type Work<Shape extends z.ZodRawShape, Result> = (
  args: z.output<z.ZodObject<Shape>>,
  scope: Scope,
  context: JobContext,
) => Result;
type LibraryOperation<Shape extends z.ZodRawShape, Result> = Operation<
  z.ZodObject<Shape & typeof address>,
  Awaited<Result>
>;

export const onLibrary = <Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  run: Work<Shape, Result>,
): LibraryOperation<Shape, Result> =>
  operation({ ...shape, ...address }, async (args, session, context): Promise<Awaited<Result>> => {
    const { library, viewer, ...own } = args as z.output<z.ZodObject<typeof address>>;
    const scope = { library: session.using(library, viewer), session, viewer };
    const { path, state } = scope.library.file;
    return await run(own as z.output<z.ZodObject<Shape>>, scope, { ...context, basis: { path, state } });
  });

/** For a change that is stored after a wait, in which another window may have made one. */
export function requireUpToDate({ library, session, viewer }: Scope): void {
  session.using(library.file.path, viewer);
}

/** For the result of a job that began when the library was in the state `basis`. */
export function requireBasis({ library }: Scope, basis: string, remedy: string): void {
  if (library.file.state !== basis)
    throw new InputError(undefined, 'The library has changed since the job began, so its result is dropped.', remedy);
}

/** An operation that changes the library, and whose answer brings its viewer up to date. */
export const changingLibrary = <Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  run: Work<Shape, Result>,
): LibraryOperation<Shape, Result> =>
  onLibrary(shape, async (args, scope, context): Promise<Awaited<Result>> => {
    const result = await run(args, scope, context);
    if (scope.viewer !== undefined) scope.session.shows(scope.viewer, scope.library);
    // Its result is kept for a page that has to ask again.
    context.onChanged?.();
    return result;
  });
