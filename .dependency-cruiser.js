// Who may import what, types included. `npm run lint` applies these rules, and docs/architecture.md gives their reasons.

/** A folder of src-main/ imports only those before it. */
const FOLDERS = 'base geometry db solve formats check report store runtime tools shells'.split(' ');

const folders = (...names) => `^src-main/(${names.join('|')})/`;
/** After this in `from`, `$1` in `to` is the tool's name. */
const TOOL = '^src-main/tools/([^/]+)/';
const OWN_TOOL = '^src-main/tools/$1/';
const toolFiles = (...names) => `${TOOL}(${names.join('|')})\\.ts$`;
const ENTRIES = toolFiles('index', 'arguments', 'command');

const CHECKERS = [`${TOOL}check/`, folders('check')];
const PURE = [`${TOOL}(engine|check)/`, folders('base', 'geometry', 'db', 'solve', 'check')];
/** Files, databases and windows. Node's own modules are those whose names have no folder, or `/promises`. */
export const IMPURE = [
  folders('store', 'runtime', 'shells'),
  '^node_modules/(@types/)?(better-sqlite3|electron)',
  '^(node:)?\\w+(/promises)?$',
];

const forbid = (name, from, to, more) => ({ name, severity: 'error', from, to, ...more });

export default {
  forbidden: [
    ...FOLDERS.map((folder, index) =>
      forbid(
        'upward-import',
        { path: folders(folder) },
        { path: [...FOLDERS.slice(index + 1).map((name) => folders(name)), '^(src-renderer|scripts|test)/'] },
      ),
    ),
    forbid('cycle', {}, { circular: true }),
    forbid('cycle-of-tools', { path: '^src-main/tools/[^/]+$' }, { circular: true }, { scope: 'folder' }),

    forbid(
      'inside-of-another-tool',
      { path: TOOL, pathNot: toolFiles('command') },
      { path: TOOL, pathNot: [OWN_TOOL, ENTRIES] },
    ),
    forbid(
      'inside-of-another-tool',
      { path: toolFiles('command') },
      { path: TOOL, pathNot: [OWN_TOOL, ENTRIES, toolFiles('tasks')] },
    ),
    forbid('inside-of-a-tool', { path: folders('shells') }, { path: TOOL, pathNot: ENTRIES }),
    forbid(
      'tasks-not-loaded-lazily',
      { path: toolFiles('command') },
      { path: toolFiles('tasks'), pathNot: OWN_TOOL, dynamic: false },
    ),

    forbid(
      'checker-shares-code',
      { path: CHECKERS },
      { pathNot: [folders('base', 'geometry', 'db', 'check'), `${OWN_TOOL}(check/|model\\.ts$)`] },
    ),
    forbid(
      'checker-reaches-an-engine',
      { path: CHECKERS },
      { path: [folders('solve'), `${TOOL}engine/`], reachable: true },
    ),
    forbid('engine-is-not-pure', { path: PURE }, { path: IMPURE }),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
