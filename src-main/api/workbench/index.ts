// The workbench behind either shell.
import { readDef } from '../../formats/def/read.ts';
import { PRESETS } from '../../formats/rules/presets.ts';
import type { Source } from '../../formats/source.ts';
import type { JobContext } from '../../jobs/jobs.ts';
import { InputError } from '../../model/errors.ts';
import { addDesign } from '../../store/designs.ts';
import { readSource } from '../read-source.ts';
import { withoutFolder } from '../inputs.ts';
import { openDemo } from './file-operations.ts';
import { Folder } from './folder.ts';
import { importFiles } from './importing.ts';
import { libraryPath, stemOf } from './library-paths.ts';
import type { Operation } from './operation.ts';
import { operations } from './operations.ts';
import { Session } from './session.ts';

export interface WorkbenchOptions {
  /** Where the demo library and the preferences go. */
  home: string;
  /** If given, no call reads or writes outside it. */
  root?: string;
}

/** What a command line can name. */
export interface StartArguments {
  library?: string;
  demo?: boolean;
  lef?: string[];
  gds?: string[];
  def?: string;
  rules?: string;
  layerMap?: string;
}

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
    const deck = ['auto', ...PRESETS].find((name) => name === rules?.toLowerCase());
    const files = {
      lef: read(...lef),
      gds: read(...gds),
      rules: deck ? undefined : read(rules),
      layerMap: read(layerMap),
    };
    const hasFiles = deck !== undefined || Object.values(files).some(Boolean);
    if (demo && (hasFiles || library !== undefined))
      throw new InputError('--demo', 'it brings its own library and rules.', 'Leave out the other inputs, or --demo.');
    if (demo) await openDemo(session, {});
    else if (hasFiles || library !== undefined) {
      const path =
        library === undefined ? libraryPath(session.folder, stemOf(lef.at(-1) ?? '')) : session.folder.resolve(library);
      if (hasFiles) await importFiles(path, files, { rules: deck }, {});
      session.open(path);
    }
    const [design] = read(def) ?? [];
    if (!design) return;
    if (!session.opened) throw new InputError(def, 'a design needs its library.', 'Give --lef, or --library, too.');
    const { file, now } = session.opened.library;
    readDef(design, now.imported.library);
    session.firstDesign = addDesign(file, design);
  }

  /** Validates the arguments, which may come from anywhere, and runs the operation. */
  async call(name: string, args: unknown, context: JobContext = {}): Promise<unknown> {
    if (!Object.hasOwn(operations, name)) throw new InputError(undefined, `There is no operation "${name}".`);
    const { schema, run } = operations[name as keyof typeof operations] as unknown as Operation;
    const parsed = schema.safeParse(args);
    if (parsed.success) return (await run(parsed.data, this.session, context)) ?? null;
    const [{ path, message }] = parsed.error.issues;
    throw new InputError([name, ...path.map(String)].join('.'), `${message}.`);
  }

  close(): Promise<void> {
    return this.session.close();
  }
}
