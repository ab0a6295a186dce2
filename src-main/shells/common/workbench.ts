// The workbench behind either shell.
import { resolve } from 'node:path';
import { once } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { readDef } from '../../formats/def/read.ts';
import { readGds } from '../../formats/gds/read.ts';
import { deckNamed } from '../../formats/rules/presets.ts';
import type { Source } from '../../formats/source.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { withoutFolder } from '../../runtime/library/inputs.ts';
import { readSource } from '../../runtime/read-source.ts';
import { Folder } from '../../runtime/workbench/folder.ts';
import type { Operation } from '../../runtime/workbench/operation.ts';
import { Session } from '../../runtime/workbench/session.ts';
import { addDesign } from '../../store/designs.ts';
import { importFiles, libraryPath, openDemo, stemOf } from '../../tools/library/index.ts';
import { COMMANDS } from './commands.ts';
import type { StartArguments } from './start-arguments.ts';

export interface WorkbenchOptions {
  /** Where the demo library and the preferences go. */
  home: string;
  /** If given, no call reads or writes outside it. */
  root?: string;
}

/** Everything that the renderer can ask for, by name. */
const loadOperations = once(async () => {
  const modules = await Promise.all(COMMANDS.flatMap((command) => command.workbench?.() ?? []));
  return new Map(modules.flatMap(({ operations }) => Object.entries(operations as Record<string, Operation>)));
});

export class Workbench {
  private readonly session: Session;

  constructor({ home, root }: WorkbenchOptions) {
    this.session = new Session(new Folder(home, root));
  }

  /** The files are the user's own choice, and may lie anywhere. The library that they go into may not. */
  async start({ library, demo, lef = [], gds = [], def, rules, layerMap }: StartArguments): Promise<void> {
    const { session } = this;
    const read = (...paths: (string | undefined)[]): Source[] | undefined => {
      const sources = paths.flatMap((path) => (path === undefined ? [] : [withoutFolder(readSource(path))]));
      return sources.length > 0 ? sources : undefined;
    };
    const deck = deckNamed(rules);
    const files = {
      lef: read(...lef),
      gds: read(...gds),
      rules: deck ? undefined : read(rules),
      layerMap: read(layerMap),
    };
    const hasFiles = deck !== undefined || Object.values(files).some(Boolean);
    if (demo && (hasFiles || library !== undefined))
      throw new InputError('--demo', 'it brings its own library and rules.', 'Leave out the other inputs, or --demo.');
    const isLayout = gds.length > 0 && lef.length === 0 && (library ?? rules ?? def) === undefined;
    if (demo) await openDemo(session, {});
    else if (isLayout) {
      readGds(files.gds!);
      const map = layerMap === undefined ? [] : [{ path: resolve(layerMap), kind: 'layerMap' as const }];
      session.folder.named = [...gds.map((path) => ({ path, kind: 'gds' as const })), ...map];
    } else if (hasFiles || library !== undefined) {
      const path =
        library === undefined ? libraryPath(session.folder, stemOf(lef.at(-1) ?? '')) : session.folder.resolve(library);
      if (hasFiles) await importFiles(path, files, { rules: deck }, {});
      session.open(path);
    }
    const [design] = read(def) ?? [];
    if (!design) return;
    if (!session.library) throw new InputError(def, 'a design needs its library.', 'Give --lef, or --library, too.');
    const { file, now } = session.library;
    readDef(design, now.imported.library);
    session.firstDesign = addDesign(file, design);
  }

  /** Validates the arguments, which may come from anywhere, and runs the operation. */
  async call(name: string, args: unknown, context: JobContext = {}): Promise<unknown> {
    const operation = (await loadOperations()).get(name);
    if (!operation) throw new InputError(undefined, `There is no operation "${name}".`);
    const { schema, run } = operation;
    const parsed = schema.safeParse(args);
    if (parsed.success) return (await run(parsed.data, this.session, context)) ?? null;
    const [{ path, message }] = parsed.error.issues;
    throw new InputError([name, ...path.map(String)].join('.'), `${message}.`);
  }

  close(): Promise<void> {
    return this.session.close();
  }
}
