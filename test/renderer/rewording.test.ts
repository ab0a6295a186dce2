// No flag and no command line reaches the workbench.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { reworded, rewordedField } from '../../src-renderer/app/rewording.ts';

const SOURCE = join(import.meta.dirname, '../../src-main');

/** What only a terminal shows: the help, the summaries, and what is about flags that the workbench has no use for. */
const FOR_TERMINAL = /^shells|^tools.(csv|waive).tool|(summary|command|arguments|page|svg)\.ts$/;
const NEVER_GIVEN = /--demo brings|Give it as --library to use|'--remove'|--def placed\.def/;
const OF_NODE = /--ignore-scripts|--heap-growing/;

it('rewords every sentence of the source that names a flag or a command', () => {
  const files = readdirSync(SOURCE, { recursive: true }).filter((f) => f.endsWith('.ts') && !FOR_TERMINAL.test(f));
  const texts = files
    .flatMap((file) => readFileSync(join(SOURCE, file), 'utf8').split('\n'))
    .filter((line) => !/^\s*(\/[/*]|\*)/.test(line) && !NEVER_GIVEN.test(line) && !OF_NODE.test(line))
    .flatMap((line) => [...line.matchAll(/(['"`])((?:(?!\1).)*)\1/g)].map(([, , text]) => text))
    .map((text) => text.replace(/\$\{[^}]*\}/g, 'X'));
  const naming = (all) => all.filter((text) => /(?<![\w-]|var\()--[a-z]|sidewall [a-z]/.test(text));
  expect(naming(texts).length).toBeGreaterThan(100);
  expect(naming(naming(texts).map(reworded))).toEqual([]);
});

it.each([
  ['--min-spacing: it says the same as --litho-pitch.', '“Least spacing”: it says the same as “Litho pitch”.'],
  ['Give more --masks, or add --recolor.', 'Give more “Masks”, or turn on “Replace given masks”.'],
  ['top: it has masks.\nAdd --recolor.', 'top: it has masks.\nTurn on “Replace given masks”.'],
  ['Choose a smaller cell with --top CELL.', 'Choose a smaller cell with “Top cell”.'],
  ['Add --style gap-removal, or leave it out.', 'Set “Style” to gap-removal, or leave it out.'],
  ['Leave out --method or --masks.', 'Leave out “Method” or “Masks”.'],
  ['It is on 7/0; --layer-map gives it the right number.', 'It is on 7/0; a layer map gives it the right number.'],
  ['It is not placed. "sidewall legalize" places it.', 'It is not placed. The Placement view places it.'],
])('rewords %j', (message, expected) => expect(reworded(message)).toBe(expected));

it("leaves a user's names as they are", () => {
  const message = '--top.gds: there is no cell "--top" in a--top or --topmost.';
  expect(reworded(message)).toBe(message);
  const own = { name: '--top', waiver: { rule: 'short', reason: 'gone with --grow' } };
  const answer = JSON.stringify({ ...own, notes: ['Lower --max-pitch.'] });
  expect(JSON.parse(answer, rewordedField)).toEqual({ ...own, notes: ['Lower “Greatest DSA pitch”.'] });
});
