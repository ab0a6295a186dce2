// Whatever a flag or a key of the deck can do, a control can do.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { keysOf } from '../../src-main/formats/jsonc.ts';
import { rulesSchema } from '../../src-main/formats/rules/schema.ts';
import { COMMANDS } from '../../src-main/shells/common/commands.ts';
import { CHOICES as FLOW_FORM } from '../../src-main/tools/flow/arguments.ts';
import { CHECK_MASKS_FORM } from '../../src-main/tools/masks/arguments.ts';
import { PROCESSES } from '../../src-main/tools/masks/process-list.ts';
import { MIGRATE_OPTIONS } from '../../src-main/tools/migrate/arguments.ts';
import { EXPORT_DESIGN_FORM, EXPORT_FORM } from '../../src-main/tools/prepare/arguments.ts';
import { CHECK_FORM } from '../../src-main/tools/verify/arguments.ts';
import { LABELS } from '../../src-renderer/app/labels.ts';
import { CHOICES, GROUPS, isNamedIn, PROCESS_KEYS, routingFields } from '../../src-renderer/views/rules/fields.ts';

const textOf = (file) => readFileSync(join(import.meta.dirname, '../../src-renderer', file), 'utf8');

/** The flags whose controls these components have. */
const controlsIn = (...files) =>
  files.flatMap((file) => [...textOf(file).matchAll(/data-flag="([\w ]+)"/g)].flatMap(([, names]) => names.split(' ')));

const IMPORT = controlsIn('app/frame/ImportDialog.svelte');
const FOLDER = controlsIn('ui/FolderField.svelte');
const SETTINGS = Object.values(PROCESSES).flatMap(({ settings }) => Object.keys(settings));
const EXPORT = [...IMPORT, ...FOLDER, ...Object.keys(EXPORT_FORM)];
const MASKS = [
  ...IMPORT,
  ...FOLDER,
  ...SETTINGS,
  ...controlsIn('views/masks/SourceBar.svelte', 'views/masks/SourcePanel.svelte'),
];

const EVERYWHERE = {
  demo: 'The start screen opens the demo.',
  jobs: 'No result depends on it.',
  replace: 'The dialog asks.',
  waivers: 'The library stores its waivers.',
};
const TICKED = { cells: 'The cells that are ticked in the Library view.' };
const FOR_LIBRARY = Object.fromEntries(
  ['cells', 'cdl', 'promote', 'repair', 'method', 'engine', 'timeLimit'].map((name) => [name, 'Not for a design.']),
);

/** By command: the flags that have a control of their own, and why each of the others has none. */
const COVERAGE = {
  import: [EXPORT, { ...TICKED, add: 'Into the open library.', remove: 'The File menu.', force: 'The dialog asks.' }],
  prepare: [EXPORT, TICKED],
  export: [EXPORT, TICKED],
  'export --design': [
    [...FOLDER, 'library', ...Object.keys(EXPORT_DESIGN_FORM)],
    { ...FOR_LIBRARY, design: 'The one that the Placement view shows.' },
  ],
  check: [Object.keys(CHECK_FORM), {}],
  'check --process': [[...Object.keys(CHECK_MASKS_FORM), ...SETTINGS], {}],
  cuts: [MASKS, {}],
  vias: [MASKS, {}],
  decompose: [MASKS, {}],
  migrate: [
    [...IMPORT, ...FOLDER, ...Object.keys(MIGRATE_OPTIONS), ...controlsIn('views/migrate/SettingsBar.svelte')],
    { method: 'The buttons Fast and Exact.' },
  ],
  flow: [[...IMPORT, ...FOLDER, ...Object.keys(FLOW_FORM)], {}],
  rules: [IMPORT, { masks: 'pins.masks in the Rules view.' }],
};

/** The commands of the Placement, Routing and Release views, which make no form from the declarations. */
const APART = ['legalize', 'route', 'diff', 'waive', 'sweep', 'csv'];

describe('every flag has a control, or a reason for having none', () => {
  it.each(COMMANDS.filter(({ name }) => !APART.includes(name)))('$name', ({ name, flags, settings }) => {
    const [controls, reasons] = COVERAGE[name];
    const all = Object.keys({ ...flags, ...settings });
    expect(all.filter((flag) => !controls.includes(flag) && !(flag in { ...EVERYWHERE, ...reasons }))).toEqual([]);
    expect(Object.keys(reasons).filter((flag) => !all.includes(flag))).toEqual([]);
    expect(controls.filter((flag) => !LABELS[flag])).toEqual([]);
  });
});

it('gives a setting one label, whichever process has it', () => {
  const settings = Object.values(PROCESSES).flatMap((process) => Object.entries(process.settings));
  expect(settings.filter(([name, { title }]) => LABELS[name] !== title)).toEqual([]);
});

it('has a field in the Rules view for every key of a deck', () => {
  const paths = keysOf(rulesSchema).map((path) => path.join('.'));
  const keys = paths.filter((key) => !paths.some((other) => other.startsWith(`${key}.`)));
  const lists = Object.keys({ ...CHOICES, ...PROCESS_KEYS });
  const further = [...textOf('views/rules/RulesView.svelte').matchAll(/choose\(`routing\.\$\{i\}\.(\w+)`/g)];
  const fields = [...Object.values(GROUPS).flat(), ...routingFields(0)].map(({ key }) => key.replace('.0', ''));
  const shown = [...lists, ...further.map(([, key]) => `routing.${key}`), ...fields];
  // These only stand for the line-end rules and the spacer, which a deck that is read gets in their place.
  const shorthand = ['process.resistWidth', 'process.resistSpace', 'process.etchBias', 'process.spacer'];
  // The preset that the rules start from sets this one.
  expect(keys.filter((key) => key !== 'basedOn' && !shown.includes(key))).toEqual(shorthand);
});

it.each([
  ['"access.tracks" puts two tracks 9 nm apart.', ['access.tracks.period']],
  ['"routing.pitch" of M4 (9) must exceed it.', ['routing.1.pitch']],
  ['"routing.pitch" must be above 0.', ['routing.0.pitch', 'routing.1.pitch']],
  ['"via.step" (3) must be a multiple of "grid" (2).', ['grid', 'via.step']],
  ['"via.size" is off the grid.', []],
])('marks the rules of %j', (error, marked) => {
  const texts = { 'routing.0.layer': 'M3', 'routing.1.layer': 'M4' };
  const keys = ['grid', 'via.step', 'access.pitch', 'access.tracks.period', 'routing.0.pitch', 'routing.1.pitch'];
  expect(keys.filter((key) => isNamedIn(error, key, texts))).toEqual(marked);
});
