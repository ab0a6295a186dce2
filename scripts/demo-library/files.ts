import { cellsCdl } from './cdl.ts';
import { PLANS } from './cells.ts';
import { cellsGds } from './gds.ts';
import { layoutOf } from './layout.ts';
import { cellsLef, techLef } from './lef.ts';
import { SCHEMATICS } from './schematics.ts';

/** The contents of resources/demo, by file name. */
export function demoFiles(): Record<string, string | Uint8Array> {
  const layouts = PLANS.map(layoutOf);
  return {
    'tech.lef': techLef(),
    'cells.lef': cellsLef(layouts),
    'cells.gds': cellsGds(layouts),
    'cells.cdl': cellsCdl(SCHEMATICS),
  };
}
