// The verdict on a migrated cell, from its old and new shapes alone, and on its LEF.
import { compact } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import { compareCircuits, matchTransistors } from '../../../check/circuit/compare.ts';
import { extractCircuit } from '../../../check/circuit/extract.ts';
import { lefShapes, onLayer, rectsOf } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import { POLARITIES } from '../../../db/circuit.ts';
import type { Circuit, DeviceStack, Drawing, Transistor } from '../../../db/circuit.ts';
import type { Violation } from '../../../db/violation.ts';
import { centreOf } from '../../../geometry/rect.ts';
import { sameRegion } from '../../../geometry/region.ts';
import { MOL_STACK, ROUTED_LAYERS } from '../model.ts';
import type { MolRules } from '../model.ts';
import { checkMolShapes } from './mol.ts';

interface MigratedPair {
  drawn: Drawing;
  /** Of `drawn`. */
  stack: DeviceStack;
  migrated: Drawing;
  pins: Circuit['pins'];
  rules: MolRules;
  /** New transistor width over old. */
  scale: number;
}

const violation = (rule: string, message: string): Violation => ({ rule, layer: 'active', message, where: [] });

export function checkMigrated({ drawn, stack, migrated, pins, rules, scale }: MigratedPair): Violation[] {
  const before = extractCircuit(drawn, stack, pins);
  const after = extractCircuit(migrated, MOL_STACK, pins);
  const differences = compareCircuits(before.circuit, after.circuit).map((message) => violation('circuit', message));
  const scaled = (width: number): number => Math.max(1, Math.round((width * scale) / rules.finPitch)) * rules.finPitch;
  return [
    ...before.violations.map((one) => ({ ...one, message: `In the original: ${one.message}`, where: [] })),
    ...after.violations,
    ...(differences.length > 0 ? differences : transistorViolations(before.circuit, after.circuit, scaled, rules)),
    ...checkMolShapes(migrated, after, rules),
  ];
}

/** Of two equal circuits, whose transistors are in order of x. */
function transistorViolations(
  before: Circuit,
  after: Circuit,
  scaled: (width: number) => number,
  rules: MolRules,
): Violation[] {
  // Transistors that were drawn above each other share a place, and may come in either order.
  const places = new Map<Transistor, number>();
  for (const type of POLARITIES) {
    const [old, now] = [before, after].map(({ transistors }) => transistors.filter((finger) => finger.type === type));
    old.forEach((finger, i) => places.set(finger, finger.x).set(now[i], finger.x));
  }
  const wanted = ({ width, length }: Transistor): Pick<Transistor, 'width' | 'length'> => ({
    width: scaled(width),
    length: rules.keepGateLengths ? length : rules.gateLength,
  });
  const traitOf = (finger: Transistor, side: number): string => {
    const { width, length } = side === 0 ? wanted(finger) : finger;
    return `${places.get(finger)} ${width} ${length}`;
  };
  if (matchTransistors(before, after, traitOf)) return [];
  const partners = matchTransistors(before, after, (finger) => places.get(finger)!);
  if (!partners) return [violation('order', 'The transistors are not in the order of the original.')];
  return partners.flatMap((partner, i) => {
    const [found, { width, length }] = [after.transistors[partner], wanted(before.transistors[i])];
    const subject = `The ${found.type.toUpperCase()} transistor at x = ${nm(found.x)}`;
    return compact([
      found.width !== width && violation('drive', `${subject} is ${nm(found.width)} wide, and should be ${nm(width)}.`),
      found.length !== length &&
        violation('length', `${subject} is ${nm(found.length)} long, and should be ${nm(length)}.`),
    ]);
  });
}

/** A router sees only the LEF, so that must have all the metal, and each pin on its own net. */
export function lefMismatch(macro: Cell, drawing: Drawing): string | undefined {
  const differing = ROUTED_LAYERS.find(
    (layer) => !sameRegion(rectsOf(onLayer(lefShapes(macro), layer)), drawing.layers[layer] ?? []),
  );
  if (differing) return `Its LEF and GDSII differ on ${differing}.`;
  const { netAt } = extractCircuit(drawing, MOL_STACK, macro.pins);
  const stray = macro.pins.find(
    ({ name, shapes }) => shapes.length === 0 || rectsOf(shapes).some((rect) => netAt('M1', centreOf(rect)) !== name),
  );
  return stray && `Pin ${stray.name} of its LEF does not lie on that net.`;
}
