// Runs the shell commands and KLayout scripts of docs/reference/other-tools.md, but for those that open a window.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch, withKlayout } from '../support/outside.ts';
import { BIN } from '../support/programs.ts';

const PAGE = readFileSync('docs/reference/other-tools.md', 'utf8');
const blocks = (language) => [...PAGE.matchAll(RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, text]) => text);

withKlayout('the page on other tools', () =>
  it("draws a cell, and counts the report's conflicts", () => {
    const cwd = scratch();
    const texts = [...blocks('python'), ...blocks('text')];
    for (const [index, name] of ['picture.py', 'conflicts.py', 'masks.map'].entries())
      writeFileSync(join(cwd, name), texts[index]);
    const printed = blocks('sh')
      .flatMap((text) => text.split('\n'))
      .filter((line) => /^(sidewall|klayout -b) /.test(line))
      .map((line) => line.split(' '))
      .map(([name, ...args]) => (name === 'sidewall' ? [process.execPath, [BIN, ...args]] : [name, args]))
      .map(([command, args]) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }));

    const { conflicts, nativeConflicts } = JSON.parse(readFileSync(join(cwd, 'demo-design/report.json'), 'utf8')).after;
    expect(printed.at(-1)).toMatch(RegExp(`^${conflicts + nativeConflicts} conflicts$`, 'm'));
    expect(PAGE).toContain(`prints ${conflicts + nativeConflicts},`);
    expect(readFileSync(join(cwd, 'DFF_X1.png'), 'latin1')).toMatch(/^.PNG/);
  }),
);
