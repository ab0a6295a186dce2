import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { sharedPieces } from '../../src-main/base/short-names.ts';
import { LIBRARIES } from '../support/libraries.ts';
import { withShared } from '../support/outside.ts';

function shortened(names) {
  const pieces = sharedPieces(names);
  return names.map((name) => name.replace(pieces.get(name) ?? '', ''));
}

it.each([
  ['a prefix', 'sky130_fd_sc_hd__inv_1 sky130_fd_sc_hd__inv_2', 'inv_1 inv_2'],
  ['a suffix', 'INVx1_ASAP7_75t_R BUFx2_ASAP7_75t_R', 'INVx1 BUFx2'],
  ['a middle', 'INVx1_ASAP7_75t_R INVx1_ASAP7_75t_SL BUFx2_ASAP7_75t_L', 'INVx1_R INVx1_SL BUFx2_L'],
  ['what most have', 'mylib__inv mylib__buf mylib__nand other__tap', 'inv buf nand other__tap'],
  ['nothing short', 'INV_X1 BUF_X1 SDFFRS_X1', 'INV_X1 BUF_X1 SDFFRS_X1'],
  ['nothing of one name', 'sky130_fd_sc_hd__inv_1', 'sky130_fd_sc_hd__inv_1'],
  ['nothing that tells two apart', 'mylib__inv mylib__buf mylib__nand inv', 'mylib__inv buf nand inv'],
])('a short name drops %s', (_, names, expected) => {
  expect(shortened(names.split(' ')).join(' ')).toBe(expected);
});

withShared('the public libraries', () => {
  it('get names that fit the list, and that all differ', () => {
    for (const [library, { lef }] of Object.entries(LIBRARIES)) {
      const names = lef.flatMap((path) => readFileSync(path, 'utf8').match(/(?<=^MACRO )\S+/gm) ?? []);
      const short = shortened(names);
      expect(new Set(short).size, library).toBe(new Set(names).size);
      expect(
        short.filter((name) => /sky130_fd_sc|ASAP7/.test(name)),
        library,
      ).toEqual([]);
    }
  });
});
