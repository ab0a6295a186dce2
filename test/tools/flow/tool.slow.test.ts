// `flow` on a small design of the demo's cells, whose rail has vias that two masks cannot print.
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { call } from '../../support/call.ts';
import { folderWith, readJson } from '../../support/files.ts';
import { withKlayout } from '../../support/outside.ts';
import { faultsOfFlow } from '../../support/printed.ts';
import { SMALL_DEF, SMALL_LEF } from '../../support/small-routing.ts';

const GRID = `SPECIALNETS 1 ;
- VSS ( * VSS ) + USE GROUND + ROUTED M1 48 ( 0 576 ) ( 2880 * ) NEW M2 24 ( 0 552 ) ( 2880 * )
  NEW M1 48 ( 0 1728 ) ( 2880 * ) NEW M1 0 ( 1440 552 ) row ;
END SPECIALNETS
`;
const at = folderWith({
  ...SMALL_LEF,
  'small.def': SMALL_DEF.replace('NETS 4', `${GRID}$&`).replace(
    'COMPONENTS 5',
    'VIAS 1 ;\n- row + VIARULE r + CUTSIZE 20 20 + LAYERS M1 V1 M2 + CUTSPACING 12 12 + ENCLOSURE 2 2 12 2 + ROWCOL 1 21 ;\nEND VIAS\n$&',
  ),
});
const files = { lef: [at('tech.lef'), at('cells.lef')], gds: ['resources/demo/cells.gds'], def: at('small.def') };
const flow = (flags) => call('flow', { ...files, masks: 3, jobs: 1, out: at('out'), ...flags });
const verdicts = ({ layers }) => layers.map(({ layer, verdict }) => `${layer} ${verdict}`);

it('fails on dense supply vias, is clean once they are thinned, and takes what it has stored', async () => {
  const dense = await flow({});
  expect([dense.verdict, ...verdicts(dense)]).toEqual(['failed', 'M1 clean', 'V1 failed', 'M2 clean']);
  expect(dense.notes[0]).toMatch(/21 cuts on V1 are denser than two masks allow.*--thin-supply-vias/);

  const thin = await flow({ thinSupplyVias: true });
  expect(thin).toMatchObject({ verdict: 'clean', nets: 4, unrouted: 0, run: { reused: ['library'] } });
  expect(thin.supplyVias).toMatchObject({ before: 21, after: 7, resistanceFactor: 3 });
  expect(readFileSync(at('out/design/design.def'), 'utf8')).toMatch(/MASK \d1\d V1_THINNED_1/);
  const masks = readFileSync(at('out/masks/M2/masks.gds'));

  const again = await flow({ thinSupplyVias: true });
  expect(again.run.reused).toEqual(['library', 'placement', 'masks', 'check']);
  expect(readFileSync(at('out/masks/M2/masks.gds')).equals(masks)).toBe(true);
  expect(readJson(at('out/report.json')).layers).toEqual(thin.layers);
});

withKlayout('in KLayout', () =>
  it('the masks give back the metal of a whole design', () => expect(faultsOfFlow(at('out'))).toEqual({})),
);

it("reroutes its own design under other processes, and removes the earlier run's stale files", async () => {
  const def = folderWith({ 'routed.def': readFileSync(at('out/design/design.def')) })('routed.def');
  const result = await flow({ def, wireProcess: 'ebeam', viaProcess: 'dsa' });
  expect(result).toMatchObject({
    verdict: 'clean',
    placement: { rerouted: 4 },
    unrouted: 0,
    supplyVias: { before: 7, tooDense: 0 },
  });
  expect(result.layers.map(({ process }) => process)).toEqual(['lele', 'dsa', 'ebeam']);
  expect(result.run.removed).toEqual([at('out/masks/M2/overlay.json')]);
  expect(existsSync(at('out/masks/M2/overlay.json'))).toBe(false);
});

it('refuses bad flags, and a link among its folders, before any work', async () => {
  await expect(flow({ pinProcess: 'sadp' })).rejects.toThrow('SADP has two masks, not 3');
  await expect(flow({ set: ['M2.spacer=wide'] })).rejects.toThrow('spacer');
  mkdirSync(at('linked'));
  symlinkSync(at('out/design'), at('linked/design'));
  await expect(flow({ out: at('linked') })).rejects.toThrow('a file or a link stands where a folder');
});
