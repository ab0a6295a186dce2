import { writeFileSync } from 'node:fs';
import { demoDesign } from './demo.ts';

writeFileSync(new URL('../../resources/demo/design.def', import.meta.url), demoDesign());
