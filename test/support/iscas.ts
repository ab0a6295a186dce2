import { data } from './libraries.ts';

/** Each layout with its usual colouring distance, and the start of the command that decomposes it. */
export const ISCAS = Object.fromEntries(
  ['c1', 'c2', 'c3', 'c4', 'c5', 'c6', 'c7', 'c8', 'c9', 'c10', 's1'].map((name) => {
    const [gds, layer, distance] = [
      data(`iscas/sim_${name}.gds`),
      ['c1', 'c10'].includes(name) ? 1 : 101,
      name === 's1' ? 100 : 120,
    ];
    const command = [
      'decompose',
      '--gds',
      gds,
      '--layer',
      `${layer}/0`,
      '--process',
      'lele',
      '--distance',
      `${distance}`,
    ];
    return [name, { gds, layer, distance, command }];
  }),
);
