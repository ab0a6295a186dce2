// The check of a library, with all that its files say beyond the model: the GDSII's other layers, and the LEF's ports.
import { compact, once, unique } from '../../base/collections.ts';
import { InputError, unlessThrown, UnsupportedCell } from '../../base/errors.ts';
import { listOf, plural } from '../../base/text.ts';
import type { CellExtras } from '../../check/cell/layout.ts';
import type { Junction } from '../../check/cell/nets.ts';
import { omittedLayers } from '../../check/cell/views.ts';
import { extractCell } from '../../check/circuit/pins.ts';
import { checkLibrary } from '../../check/library/library.ts';
import type { LibraryScope, LibraryVerdict } from '../../check/library/library.ts';
import { isStandardCell } from '../../db/cell.ts';
import type { Cell, Pin } from '../../db/cell.ts';
import { ruleLayers } from '../../db/rules.ts';
import { findDevices } from '../../formats/gds/device-stack.ts';
import { contactsOf } from '../../formats/gds/devices.ts';
import { drawingOf, wiredPins } from '../../formats/gds/drawing.ts';
import { shapesOnLayers } from '../../formats/gds/layouts.ts';
import { meets } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { LoadedLibrary } from './loaded.ts';

type CheckedFiles = Pick<LoadedLibrary, 'lef' | 'layouts' | 'library' | 'deck'>;

export function verifyLibrary(loaded: CheckedFiles, scope: LibraryScope = {}): LibraryVerdict {
  const { library, deck, layouts } = loaded;
  const { isChosen = () => true } = scope;
  const { unprovedPins, ...verdict } = checkLibrary(library, deck.rules, { ...scope, extrasOf: extrasFinder(loaded) });
  const cells = library.cells.filter((cell) => isStandardCell(cell) && isChosen(cell.name));
  const withoutGds = layouts ? cells.filter(({ layout }) => !layout).map(({ name }) => name) : [];
  const terms = { technology: library.technology, pinLayer: deck.rules.pins.layer };
  const omitted = unique(cells.flatMap((cell) => omittedLayers(cell, terms)));
  const unmapped = otherLayers(loaded).filter((name) => !layouts?.map.some((entry) => entry.name === name));
  const unchecked = compact([
    withoutGds.length > 0 &&
      `The GDSII of ${plural(withoutGds.length, 'cell')}, which it lacks: ${listOf(withoutGds)}.`,
    !!layouts &&
      omitted.length > 0 &&
      `The GDSII's ${listOf(omitted)}, under the pin layer, where the LEF has no obstructions.`,
    !!layouts &&
      unmapped.length > 0 &&
      `Whether the GDSII has shapes on ${listOf(unmapped)}, whose numbers only a layer map can give.`,
    unprovedPins.length > 0 && `Whether the parts of a pin are joined under the metal, in ${listOf(unprovedPins)}.`,
  ]);
  return { ...verdict, unchecked: [...verdict.unchecked, ...unchecked] };
}

/** The routing and cut layers that the deck does not name. */
const otherLayers = ({ library, deck }: CheckedFiles): string[] =>
  library.technology.layers.flatMap(({ name, type }) =>
    type === 'other' || ruleLayers(deck.rules).includes(name) ? [] : name,
  );

function extrasFinder(loaded: CheckedFiles): (cell: Cell) => CellExtras {
  const { lef, layouts, library, deck } = loaded;
  const others = otherLayers(loaded);
  const macros = new Map(lef.macros.map((macro) => [macro.cell.name, macro]));
  const devices = once(() => unlessUnknown(() => layouts && findDevices(layouts, library.technology)));
  /** For all pins of a cell at once, from its extracted circuit. */
  const extractedJunction = (cell: Cell): Junction | undefined => {
    const known = cell.layout && devices();
    const drawing = known && unlessUnknown(() => drawingOf(cell, layouts!, known));
    if (!drawing) return undefined;
    const { violations } = extractCell(drawing, known.stack, wiredPins(cell, known), known.metals);
    return violations.some(({ rule }) => rule === 'split' || rule === 'label') ? 'apart' : 'joined';
  };
  /** Without a circuit, the islands may meet if each has a contact or, without GDSII, is a PORT. */
  const possibleJunction = (cell: Cell, pin: Pin, islands: Rect[][]): Junction => {
    const ports = macros.get(cell.name)?.ports[cell.pins.indexOf(pin)]?.length ?? 1;
    const contacts = contactsOf(layouts, deck.rules.pins.layer, cell.name);
    const mayMeet = contacts ? islands.every((rects) => meets(rects, contacts)) : islands.length <= ports;
    return mayMeet ? 'unknown' : 'apart';
  };
  return (cell) => {
    const extracted = once(() => extractedJunction(cell));
    return {
      otherLayout: layouts && cell.layout && shapesOnLayers(layouts, others, cell.name),
      junctionOf: (pin, islands) => extracted() ?? possibleJunction(cell, pin, islands),
    };
  };
}

/** The devices under the metal cannot be made out in every GDSII. */
const unlessUnknown = <T>(read: () => T): T | undefined => unlessThrown([InputError, UnsupportedCell], read);
