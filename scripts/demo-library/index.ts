// Writes the demo library: npx tsx scripts/demo-library/index.ts
import { mkdirSync, writeFileSync } from 'node:fs';
import { demoFiles } from './files.ts';

const folder = new URL('../../resources/demo/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, contents] of Object.entries(demoFiles())) writeFileSync(new URL(name, folder), contents);
