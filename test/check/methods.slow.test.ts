import { expect, it } from 'vitest';
import { parsedFlags, selectedForm } from '../../src-main/shells/cli/forms.ts';
import { commandNamed } from '../../src-main/shells/common/commands.ts';
import { call } from '../support/call.ts';
import { folderWith } from '../support/files.ts';
import { LATTICE_LIBRARY, latticeDef } from '../support/lattice-design.ts';

it("check and route --keep follow the DEF's record of the method, unless a flag names another", async () => {
  const path = folderWith({
    ...LATTICE_LIBRARY,
    'design.def': latticeDef('saqp directed', ['pin: 2,2; pin: 6,6; 1: 2,2 6,2 6,6']),
  });
  const files = { lef: [path('tech.lef'), path('cells.lef')], rules: path('rules.json'), def: path('design.def') };
  const wireByKind = { primary: 8 * 48, secondary: 0, tertiary: 0 };
  expect(await call('check', files)).toMatchObject({
    verdict: 'clean',
    design: { process: 'saqp', method: 'directed', wireByKind, byLayer: [{ layer: 'M2', wireByKind }] },
  });
  expect(await call('check', { ...files, method: 'one-way' })).toMatchObject({ verdict: 'failed' });
  await expect(call('check', { lef: files.lef, process: 'lele' })).rejects.toThrow(/needs --def/);
  const kept = await call('route', { ...files, keep: true, jobs: 1, out: path('out') });
  expect(kept).toMatchObject({ method: 'directed', wireByKind, touched: [] });
});

it('check --process is for a design with --def, and for a masks.gds without', () => {
  const formOf = (args) => selectedForm(commandNamed('check'), args).name;
  expect([formOf({ process: 'lele', def: 'a.def' }), formOf({ process: 'lele' })]).toEqual([
    'check',
    'check --process',
  ]);
  expect(() => formOf({ process: 'lele', def: 'a.def', layer: 'M2' })).toThrow(/Leave out either that or --def/);
  const parsed = parsedFlags(commandNamed('check'));
  const retyped = Object.entries(commandNamed('check').flags).filter(([name, flag]) => parsed[name] !== flag);
  expect(retyped.map(([name]) => name)).toEqual(['process', 'method']);
});
