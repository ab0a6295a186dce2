import { expect, it } from 'vitest';
import { readCdl } from '../../../src-main/formats/cdl/read.ts';
import { readInputs } from '../../../src-main/runtime/library/inputs.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import { readSource } from '../../../src-main/runtime/read-source.ts';
import { checkCircuits } from '../../../src-main/tools/verify/circuits.ts';
import { inputArguments } from '../../support/call.ts';
import { folderWith } from '../../support/files.ts';
import { data, LIBRARIES } from '../../support/libraries.ts';
import { withShared } from '../../support/outside.ts';

const load = (args) => loadLibrary(readInputs(inputArguments.parse(args)));

withShared('comparing the public libraries', () => {
  const counts = (library, cdl, allowReordered) =>
    checkCircuits(load(library), readCdl([readSource(data(cdl))]), () => true, allowReordered).counts;

  it('finds ASAP7 equal but for the order in series', () => {
    expect(counts(LIBRARIES.asap7, 'asap7/asap7sc7p5t_28_R.cdl', true)).toMatchObject({ compared: 208, equal: 208 });
  });

  it('takes a tie cell, whose resistor joins two pins, for no short', () => {
    const layerMap = folderWith({ 'sky.map': 'nwell 64/20\ndiff 65/20\ntap 65/44\npoly 66/20\nlicon 66/44' })(
      'sky.map',
    );
    const netlist = readCdl([readSource(data('sky130hd/sky130hd.cdl'))]);
    const found = checkCircuits(load({ ...LIBRARIES.sky130hd, layerMap }), netlist, (name) => name.endsWith('conb_1'));
    expect(found).toMatchObject({ violations: [], counts: { equal: 1 } });
  });

  it('follows buried rails, and gates and diffusion with vias of their own', () => {
    const library = { ...LIBRARIES.gt3, layerMap: data('gt3/gt3_techfile.layermap') };
    expect(counts(library, 'gt3/gt3_rvt.cdl', true)).toMatchObject({ compared: 64, equal: 64 });
  });
});
