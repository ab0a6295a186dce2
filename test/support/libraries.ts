// The public libraries, which are read in place and are no part of this repository.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const SHARED = fileURLToPath(new URL('../../../shared', import.meta.url));

export const data = (path) => join(SHARED, 'data', path);

const library = (folder, lef, gds) => ({
  lef: lef.map((name) => data(`${folder}/${name}`)),
  gds: [data(`${folder}/${gds}`)],
});

const PROBE = '6T_2F_45CPP_24M0P_30M1P_24M2P_2MPO_ET_M0';

const asap7 = (...names) => ['asap7_tech_1x_201209.lef', ...names].map((name) => data(`asap7/${name}`));
const flavours = ['R', 'L', 'SL'].map((flavour) => `asap7sc7p5t_28_${flavour}_1x_220121a.lef`);
const designs = (folder, lef, ...names) =>
  names.map((name) => [`${folder}/${name.split('.')[0]}`, { lef, def: data(`designs/${folder}/${name}`) }]);

/** The legal ASAP7 and Nangate45 designs, each with its LEF. */
export const DESIGNS = Object.fromEntries([
  ...designs(
    'nangate45',
    [data('nangate45/Nangate45.lef')],
    'gcd_placed.def',
    'gcd_routed.def',
    'aes_placed.def.gz',
    'aes_routed.def.gz',
  ),
  ...designs(
    'asap7',
    asap7(...flavours),
    'gcd_placed.def',
    'gcd_routed.def.gz',
    'aes_placed.def.gz',
    'aes_multivt_placed.def.gz',
  ),
  ...designs('asap7', asap7('rev27/asap7sc7p5t_27_R_1x_201211.lef'), 'ibex_routed.def.gz', 'nvdla_a_routed.def.gz'),
]);

export const LIBRARIES = {
  asap7: library(
    'asap7',
    ['asap7_tech_1x_201209.lef', 'asap7sc7p5t_28_R_1x_220121a.lef'],
    'asap7sc7p5t_28_R_220121a.gds',
  ),
  nangate45: library(
    'nangate45',
    ['NangateOpenCellLibrary.tech.lef', 'NangateOpenCellLibrary.macro.mod.lef'],
    'NangateOpenCellLibrary.gds',
  ),
  sky130hd: library('sky130hd', ['sky130_fd_sc_hd.tlef', 'sky130_fd_sc_hd_merged.lef'], 'sky130_fd_sc_hd.gds'),
  gt3: library('gt3', ['gt3_tech.lef', 'gt3_std_cell_rvt.lef'], 'gt3_6t_std_cell_rvt.gds'),
  probe3: library(
    'probe3',
    ['6T_BEOL1_24_30_24_24_64_64_64_64_64_64_64_64_720_720.tech.lef', `${PROBE}.lef`],
    `${PROBE}.gds`,
  ),
};

export const ASAP7_FLAVOURS = {
  lef: asap7(...flavours),
  gds: ['R', 'L', 'SL'].map((flavour) => data(`asap7/asap7sc7p5t_28_${flavour}_220121a.gds`)),
};

export const MULTI_BIT_FLIP_FLOPS = {
  lef: asap7('extra/asap7sc7p5t_DFFHQNV2X.lef', 'extra/asap7sc7p5t_DFFHQNV4X.lef'),
};

export const ROUTED_DESIGNS = Object.fromEntries([
  ...Object.entries(DESIGNS).filter(([name]) => name.endsWith('_routed')),
  ...designs('sky130hd', LIBRARIES.sky130hd.lef, 'gcd_routed.def.gz', 'aes_routed.def.gz'),
]);
