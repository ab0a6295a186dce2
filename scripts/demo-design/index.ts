// Writes the demo's design, and the same legalised for `route --demo`. That needs a build.
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { legalize } from '../../src-main/tools/index.ts';
import { demoDesign } from './demo.ts';

const inDemo = (name: string): URL => new URL(`../../resources/demo/${name}`, import.meta.url);

writeFileSync(inDemo('design.def'), demoDesign());
const out = mkdtempSync(join(tmpdir(), 'sidewall-demo-'));
await legalize({ demo: true, out });
copyFileSync(join(out, 'design.def'), inDemo('legal.def'));
rmSync(out, { recursive: true });
