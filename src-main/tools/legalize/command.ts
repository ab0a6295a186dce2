import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import { EXPORT_DESIGN, LEGALIZE } from './arguments.ts';
import type { LegalizeResult } from './tool.ts';

export type { LegalizeResult };
export type LegalizeArguments = ArgumentsOf<typeof LEGALIZE>;
export type ExportDesignArguments = ArgumentsOf<typeof EXPORT_DESIGN>;

/** Makes a placed design legal, and free of conflicts between its cells. */
export const legalize: Command<LegalizeArguments, LegalizeResult> = defineCommand({
  name: 'legalize',
  purpose: 'make a placed design legal and free of conflicts between its cells',
  flags: LEGALIZE,
  examples: [
    'legalize --demo --out demo-design',
    'legalize --lef tech.lef cells.lef --def placed.def --out legal',
    'legalize --library cells.swlib --def routed.def --minimal --out legal-routed',
    'legalize --lef tech.lef cells.lef --def routed.def --reroute --out reconnected',
  ],
  run: async (...given) => (await import('./tool.ts')).legalizePlacement(...given),
  summary: () => import('./summary.ts'),
  tasks: {
    legalize: () => import('./workbench/design-markers.ts'),
    legalizeExport: () => import('./workbench/exporting.ts'),
  },
  workbench: () => import('./workbench/index.ts'),
});

/** Writes one of a stored library's designs, as it is placed now. */
export const exportDesign: Command<ExportDesignArguments, LegalizeResult> = defineCommand({
  name: 'export --design',
  purpose: 'write a stored design',
  flags: EXPORT_DESIGN,
  examples: ['export --library cells.swlib --design placed.def --out placed'],
  run: async (...given) => (await import('./tool.ts')).exportStoredDesign(...given),
  summary: () => import('./summary.ts'),
});
