// `npm run bench`: every figure in docs/benchmarks.md, measured in one run. Names on the command line pick parts.
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { SHARED } from '../support/libraries.ts';
import { benchAccess } from './access.ts';
import { benchAgreement, benchCheck } from './check.ts';
import { benchCuts } from './cuts.ts';
import { benchDecompose } from './decompose.ts';
import { benchEbeam } from './ebeam.ts';
import { benchFlow } from './flow.ts';
import { benchLegalize } from './legalize.ts';
import { benchLimits } from './limits.ts';
import { benchMaskCounts } from './mask-counts.ts';
import { benchMigrate } from './migrate.ts';
import { benchPrepare } from './prepare.ts';
import { benchPromote } from './promote.ts';
import { benchReaders } from './readers.ts';
import { benchRepair } from './repair.ts';
import { benchRoute } from './route.ts';
import { benchMethodsOnDesigns, benchMethodsOnGrids } from './route-methods.ts';
import { benchSadp } from './sadp.ts';
import { benchVias } from './vias.ts';
import { benchWorkbench } from './workbench.ts';

const PARTS = {
  readers: benchReaders,
  limits: benchLimits,
  prepare: benchPrepare,
  access: benchAccess,
  promote: benchPromote,
  repair: benchRepair,
  legalize: benchLegalize,
  route: benchRoute,
  methods: benchMethodsOnDesigns,
  grids: benchMethodsOnGrids,
  'mask-counts': benchMaskCounts,
  check: benchCheck,
  agreement: benchAgreement,
  migrate: benchMigrate,
  cuts: benchCuts,
  vias: benchVias,
  decompose: benchDecompose,
  ebeam: benchEbeam,
  sadp: benchSadp,
  flow: benchFlow,
  workbench: benchWorkbench,
};

if (!existsSync(SHARED)) {
  console.error('The benchmark reads the public libraries from ../shared/data, which is absent.');
  process.exit(2);
}
console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model}`);
const asked = process.argv.slice(2);
for (const [name, bench] of Object.entries(PARTS)) if (asked.length === 0 || asked.includes(name)) await bench();
