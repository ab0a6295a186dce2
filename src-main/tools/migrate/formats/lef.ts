// The technology and cell LEF of a migrated library.
import { groupBy } from '../../../base/collections.ts';
import { fromNm, microns, PER_MICRON } from '../../../base/units.ts';
import type { Circuit, Port } from '../../../db/circuit.ts';
import type { Macro } from '../../../formats/lef/macro.ts';
import type { Lef } from '../../../formats/lef/read.ts';
import { childrenOf, nameOf } from '../../../formats/lef/syntax.ts';
import type { Statement } from '../../../formats/lef/syntax.ts';
import { decode } from '../../../formats/source.ts';
import type { TargetDeck } from '../../../formats/target/deck.ts';
import { targetDefinition } from '../../../formats/target/in-lef.ts';
import { around } from '../../../geometry/rect.ts';
import { union } from '../../../geometry/region.ts';
import { isOfMetal } from '../antennas.ts';
import type { Antenna } from '../antennas.ts';
import { m2Tracks, molSite, ROUTED_LAYERS } from '../model.ts';
import type { MigratedCell, MolRules, NetShape } from '../model.ts';

/** What a pin says of its function. Its other statements speak of the old shapes or the old technology. */
const KEPT = ['DIRECTION', 'USE', 'SHAPE', 'NETEXPR', 'SUPPLYSENSITIVITY', 'GROUNDSENSITIVITY', 'MUSTJOIN'];

export const molSiteName = ({ tracks }: MolRules): string => `mol${tracks}`;

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const block = (kind: string, name: string, body: readonly string[], flag = ''): string[] => [
  `${kind} ${name}${flag}`,
  ...indented(body),
  `END ${name}`,
];
const squareMicrons = (area: number): string => microns(area / PER_MICRON);
const textOf = ({ keyword, args }: Statement): string =>
  decode([keyword, ...args.map(({ text }) => text), ';'].join(' '));

/** The names come from the original library, so its BUSBITCHARS and DIVIDERCHAR are kept. */
function fileOf({ statements }: Lef, paragraphs: readonly string[][]): string {
  const kept = (keyword: string, usual: string): string => {
    const statement = statements.find((one) => one.keyword === keyword);
    return statement ? textOf(statement) : `${keyword} "${usual}" ;`;
  };
  const header = ['VERSION 5.8 ;', kept('BUSBITCHARS', '[]'), kept('DIVIDERCHAR', '/')];
  return [header, ...paragraphs, ['END LIBRARY']].map((lines) => `${lines.join('\n')}\n`).join('\n');
}

/** The default target is known by its site, and needs no `stated` deck. */
export function molTechLef(original: Lef, rules: MolRules, stated?: TargetDeck): string {
  const { grid, width } = rules;
  const [site, space] = [molSite(rules), rules.pitch - width];
  const metal = (name: string, direction: string, { minLength, onTrackSpace } = rules.M2): string[] => {
    const { pitch, offset } = direction === 'VERTICAL' ? m2Tracks(rules) : { pitch: rules.pitch, offset: 0 };
    return block('LAYER', name, [
      'TYPE ROUTING ;',
      `DIRECTION ${direction} ;`,
      `PITCH ${microns(pitch)} ;`,
      `OFFSET ${microns(offset)} ;`,
      `WIDTH ${microns(width)} ;`,
      `AREA ${squareMicrons(minLength * width)} ;`,
      `SPACING ${microns(space)} ;`,
      `SPACING ${microns(onTrackSpace)} ENDOFLINE ${microns(width + fromNm(1))} WITHIN ${microns(Math.min(width, space) / 2)} ;`,
      ...(stated?.metalThickness ? [`THICKNESS ${microns(fromNm(stated.metalThickness))} ;`] : []),
    ]);
  };
  const cut = (name: string): string[] =>
    block('LAYER', name, ['TYPE CUT ;', `WIDTH ${microns(width)} ;`, `SPACING ${microns(space)} ;`]);
  const square = around([0, 0], width / 2);
  const via = (name: string, layers: readonly string[]): string[] =>
    block('VIA', name, geometry(layers.map((layer) => ({ layer, rect: square }))), ' DEFAULT');
  return fileOf(original, [
    ['UNITS', `  DATABASE MICRONS ${PER_MICRON / grid} ;`, 'END UNITS'],
    [`MANUFACTURINGGRID ${microns(grid)} ;`],
    ...(stated ? [targetDefinition(stated)] : []),
    metal('M1', 'HORIZONTAL', rules.M1),
    cut('V1'),
    metal('M2', 'VERTICAL'),
    cut('V2'),
    metal('M3', 'HORIZONTAL'),
    via('VIA12', ['M1', 'V1', 'M2']),
    via('VIA23', ['M2', 'V2', 'M3']),
    block('SITE', molSiteName(rules), ['CLASS CORE ;', 'SYMMETRY Y ;', sizeOf(site)]),
  ]);
}

export function molCellsLef(
  original: Lef,
  cells: ReadonlyMap<string, MigratedCell>,
  antennas: ReadonlyMap<string, Antenna[]>,
  rules: MolRules,
): string {
  const macros = original.macros.filter(({ cell }) => cells.has(cell.name));
  const paragraphs = macros.map((macro) =>
    macroOf(macro, cells.get(macro.cell.name)!, antennas.get(macro.cell.name)!, rules),
  );
  return fileOf(original, paragraphs);
}

const sizeOf = ({ width, height }: { width: number; height: number }): string =>
  `SIZE ${microns(width)} BY ${microns(height)} ;`;

const geometry = (shapes: readonly NetShape[]): string[] =>
  [...groupBy(shapes, ({ layer }) => layer)].flatMap(([layer, own]) => [
    `LAYER ${layer} ;`,
    ...union(own.map(({ rect }) => rect)).map((rect) => `  RECT ${rect.map(microns).join(' ')} ;`),
  ]);

/** The pin's first statement of this kind, if it has one. */
const statedOf = (macro: Statement, pin: string, keyword: string): Statement[] =>
  childrenOf(macro, 'PIN')
    .filter((statement) => nameOf(statement) === pin)
    .flatMap((statement) => childrenOf(statement, keyword))
    .slice(0, 1);

const DIRECTIONS: Record<string, Port['direction']> = { INPUT: 'I', OUTPUT: 'O' };

/**
 * The ports of a migrated cell. Netlists call a cell by position, so those that it had stay, in their order. A signal
 * that has no direction there takes the LEF's.
 */
export function portsOf({ block: macro }: Macro, { pins }: Circuit, given?: readonly Port[]): Port[] {
  const isNamed = (a: { name: string }, b: { name: string }): boolean => a.name.toLowerCase() === b.name.toLowerCase();
  const added = pins.filter((pin) => !given || (pin.use === 'signal' && !given.some((port) => isNamed(pin, port))));
  return [...(given ?? []), ...added].map(({ name, direction }: Port) => {
    const pin = pins.find((other) => other.use === 'signal' && isNamed(other, { name }));
    const stated = pin && statedOf(macro, pin.name, 'DIRECTION').at(0);
    return { name, direction: direction ?? DIRECTIONS[stated?.args.at(0)?.text.toUpperCase() ?? ''] };
  });
}

const antennaLines = ({ keyword, after }: Antenna): string[] =>
  after === undefined ? [] : [`${keyword} ${squareMicrons(after)}${isOfMetal(keyword) ? ' LAYER M1' : ''} ;`];

/** Pins are reached on M1, so their own V1 and M2 are obstructions, like those of the inner nets. */
function macroOf(
  { cell, block: source }: Macro,
  migrated: MigratedCell,
  antennas: readonly Antenna[],
  rules: MolRules,
): string[] {
  const { pins } = migrated.circuit;
  const routed = ROUTED_LAYERS.flatMap((layer) => migrated.shapes.filter((shape) => shape.layer === layer));
  const ownerOf = ({ layer, net }: NetShape): string | undefined =>
    layer === 'M1' ? pins.find(({ name }) => name === net)?.name : undefined;
  const owned = groupBy(routed, ownerOf);

  const pinLines = pins.flatMap(({ name, use }) => {
    const find = (keyword: string): Statement[] => statedOf(source, name, keyword);
    return block('PIN', name, [
      ...KEPT.flatMap(find).map(textOf),
      ...(find('USE').length === 0 && use !== 'signal' ? [`USE ${use.toUpperCase()} ;`] : []),
      ...antennas.filter(({ pin }) => pin === name).flatMap(antennaLines),
      'PORT',
      ...indented(geometry(owned.get(name) ?? [])),
      'END',
    ]);
  });
  const obstructions = owned.get(undefined);
  return block('MACRO', cell.name, [
    `CLASS ${cell.class.join(' ')} ;`,
    `FOREIGN ${cell.name} 0 0 ;`,
    'ORIGIN 0 0 ;',
    sizeOf(migrated),
    `SYMMETRY ${cell.symmetry.join(' ') || 'X Y'} ;`,
    `SITE ${molSiteName(rules)} ;`,
    ...pinLines,
    ...(obstructions ? ['OBS', ...indented(geometry(obstructions)), 'END'] : []),
  ]);
}
