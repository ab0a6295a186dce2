// The widths and extensions of wires: the layers' own, and those of the LEF's and the DEF's nondefault rules.
import type { Technology } from '../../db/technology.ts';
import type { Drawing } from './drawing.ts';
import { passOption, PROPERTIES } from './options.ts';
import type { Carried } from './options.ts';
import type { Scanner } from './scanner.ts';
import type { Pen } from './wire.ts';

/** By layer. */
export type WireRule = Map<string, { width?: number; extension?: number }>;

export interface WireRules {
  standard: WireRule;
  named: Map<string, WireRule>;
  /** By the number of their STYLE. */
  pens: Map<number, Pen>;
}

const CARRIED: Carried = { ...PROPERTIES, HARDSPACING: 0, VIA: 1, VIARULE: 1, MINCUTS: 2 };

export function lefWireRules({ layers, wireRules }: Technology): WireRules {
  return {
    standard: new Map(layers.map(({ name, width, wireExtension }) => [name, { width, extension: wireExtension }])),
    named: new Map(wireRules.map((rule) => [rule.name, new Map(rule.layers.map((sizes) => [sizes.layer, sizes]))])),
    pens: new Map(),
  };
}

/** What follows the name of one of the DEF's NONDEFAULTRULES. */
export function readWireRule(scanner: Scanner, drawing: Drawing): WireRule {
  const rule: WireRule = new Map();
  while (scanner.accept('+')) {
    if (!scanner.accept('LAYER')) passOption(scanner, CARRIED, ['LAYER']);
    else {
      const layer = drawing.readLayer();
      const values: Record<string, number | undefined> = {};
      while (!scanner.atOptionEnd) {
        const word = ['WIDTH', 'DIAGWIDTH', 'SPACING', 'WIREEXT'].find((known) => scanner.accept(known));
        values[word ?? scanner.unexpected('WIDTH, DIAGWIDTH, SPACING or WIREEXT')] = scanner.size();
      }
      rule.set(layer, { width: values.WIDTH ?? scanner.unexpected('WIDTH'), extension: values.WIREEXT });
    }
  }
  scanner.expect(';');
  return rule;
}
