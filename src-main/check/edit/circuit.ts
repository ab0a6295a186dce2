// What an edit does to a cell whose devices are known. Both cells are extracted, and each terminal must keep its net.
import { groupBy, pairs, remember, unique } from '../../base/collections.ts';
import { at, listOf } from '../../base/text.ts';
import { onLayer, rectsOf } from '../../db/cell.ts';
import type { CellGeometry } from '../../db/cell.ts';
import { editedDevices } from '../../db/circuit.ts';
import type { CellDevices } from '../../db/circuit.ts';
import { applyEdit, contactKeys, contactsOn } from '../../db/edit.ts';
import type { CellEdit } from '../../db/edit.ts';
import type { Violation } from '../../db/violation.ts';
import { between, centreOf, meets, touches } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { covers, featuresOf, subtract } from '../../geometry/region.ts';
import { extractCircuit } from '../circuit/extract.ts';
import type { Extraction, Terminal } from '../circuit/extract.ts';
import { closest } from '../layout/layer.ts';

/** A terminal or a pin's shape in the edited cell, with the net of the imported cell that it belongs on. */
type Traced = Terminal & { origin: string; pin?: string };

const extractions = new WeakMap<CellDevices, Extraction>();

/** Without labels, so that a net's name says only where it lies. */
const extract = ({ drawing, stack }: CellDevices): Extraction => extractCircuit({ ...drawing, labels: [] }, stack, []);

export class EditedCircuit {
  /** Of all contact layers. */
  readonly contacts: { kept: Rect[]; added: Rect[] };
  private readonly edit: CellEdit;
  /** The layers that can be edited, from the bottom up. */
  private readonly layers: readonly string[];
  private readonly imported: CellDevices;
  private readonly edited: CellDevices;
  private readonly before: Extraction;
  private readonly after: Extraction;
  private readonly oldPins: Traced[];
  private readonly traced: Traced[];

  constructor(cell: CellGeometry, edit: CellEdit, devices: CellDevices, layers: readonly string[]) {
    const layout = cell.layout ?? layers.map((layer) => ({ layer, rects: devices.drawing.layers[layer] ?? [] }));
    const editedCell = applyEdit({ ...cell, layout, movedContacts: undefined }, edit);
    [this.edit, this.layers, this.imported] = [edit, layers, devices];
    this.edited = editedDevices(devices, editedCell, layers);
    this.before = remember(extractions, devices, () => extract(devices));
    this.after = extract(this.edited);
    this.contacts = {
      kept: devices.contactLayers.flatMap(({ name, key }) => this.keptContacts(name, key)),
      added: devices.contactLayers.flatMap(({ name, key }) => this.newContacts(name, key)),
    };
    this.oldPins = pinTerminals(cell, this.before);
    const fixed = [
      ...this.after.terminals.map((terminal, i) => ({ ...terminal, origin: this.before.terminals[i].net })),
      ...this.fixedContacts(),
    ];
    this.traced = [...fixed, ...this.withOrigins(pinTerminals(editedCell, this.after), fixed)];
  }

  violations(): Violation[] {
    return [...this.shorts(), ...this.opens(), ...this.lostPins(), ...this.contactViolations()];
  }

  /** The edited metal, on this layer, of the net that was at this point. Metal that reaches nothing counts as one net. */
  metalAfter(layer: string, point: Point): Rect[] {
    const origin = this.before.netAt(layer, point);
    const nets = new Set(this.traced.flatMap((one) => (one.origin === origin ? one.net : [])));
    const isOwn = (net?: string): boolean =>
      nets.size > 0 ? nets.has(net!) : !this.traced.some((one) => one.net === net);
    return featuresOf(this.edited.drawing.layers[layer] ?? [])
      .filter(([rect]) => isOwn(this.after.netAt(layer, centreOf(rect))))
      .flat();
  }

  /** Where no contact moves, each is a terminal too, so that a wrong guess at the device layers hides no open. */
  private fixedContacts(): Traced[] {
    if (contactKeys(this.edit).length > 0) return [];
    return this.imported.contactLayers.flatMap(({ name }) =>
      this.imported.drawing.layers[name].map((rect) => {
        const [origin, net] = [this.before, this.after].map(({ netAt }) => netAt(name, centreOf(rect))!);
        return { rect, origin, net };
      }),
    );
  }

  /** A pin may have several nets, as a supply with two rails has. A shape belongs on the one that it is joined to. */
  private withOrigins(shapes: Traced[], fixed: readonly Traced[]): Traced[] {
    return shapes.map((shape) => {
      const own = this.oldPins.filter(({ pin }) => pin === shape.pin);
      const joined = (one: Traced): boolean => fixed.some(({ net, origin }) => net === shape.net && origin === one.net);
      const isKept = (one: Traced): boolean =>
        shapes.some(({ net, rect }) => net === shape.net && String(rect) === String(one.rect));
      const same = own.find(({ rect }) => String(rect) === String(shape.rect));
      const source = same ?? own.find(joined) ?? own.find(isKept) ?? own.at(0);
      return { ...shape, origin: source?.net ?? shape.pin! };
    });
  }

  /** Two nets of one pin have one name, and so may be joined. */
  private nameOf(origin: string): string {
    const pins = [...this.oldPins, ...this.traced].flatMap((one) => (one.origin === origin ? (one.pin ?? []) : []));
    if (pins.length > 0) return unique(pins).join('+');
    const wire = this.metalOn(this.imported, this.before, origin).at(0);
    return wire ? `the wire at ${at(centreOf(wire))}` : `the ${origin}`;
  }

  private metalOn({ drawing }: CellDevices, { netAt }: Extraction, net: string): Rect[] {
    return this.layers.flatMap((layer) =>
      (drawing.layers[layer] ?? []).filter((rect) => netAt(layer, centreOf(rect)) === net),
    );
  }

  private shorts(): Violation[] {
    return [...groupBy(this.traced, ({ net }) => net)].flatMap(([net, terminals]): Violation[] => {
      const origins = unique(terminals.map(({ origin }) => origin));
      const names = origins.length > 1 ? unique(origins.map((origin) => this.nameOf(origin))).sort() : [];
      if (names.length < 2) return [];
      const metal = this.metalOn(this.edited, this.after, net);
      const fresh = this.edit.added.flatMap(({ rect }) => (meets([rect], metal) ? [rect] : []));
      const drawn = subtract(fresh, ...origins.map((origin) => this.metalOn(this.imported, this.before, origin)));
      const where = [drawn, fresh, metal].find((rects) => rects.length > 0) ?? terminals.map(({ rect }) => rect);
      return [{ rule: 'short', layer: this.layers[0], message: `Short between ${listOf(names, 6)}.`, where }];
    });
  }

  private opens(): Violation[] {
    return [...groupBy(this.traced, ({ origin }) => origin)].flatMap(([origin, terminals]): Violation[] => {
      const parts = [...groupBy(terminals, ({ net }) => net)];
      if (parts.length < 2) return [];
      const rects = parts.map(([net, own]) => [...this.metalOn(this.edited, this.after, net), own[0].rect]);
      const where = rects.slice(1).map((own, i) => closest(own, rects.slice(0, i + 1).flat()).gap);
      const message = `${this.nameOf(origin).replace(/^the/, 'The')} is split into ${parts.length} parts.`;
      return [{ rule: 'split', layer: this.layers[0], message, where }];
    });
  }

  /** Each net of a pin must keep a shape of it in the LEF, or no router would reach that net. */
  private lostPins(): Violation[] {
    const netsOf = (origin: string): string[] => this.traced.flatMap((one) => (one.origin === origin ? one.net : []));
    const isReached = ({ pin, origin }: Traced): boolean =>
      this.traced.some((one) => one.pin === pin && netsOf(origin).includes(one.net));
    const lost = [...groupBy(this.oldPins, ({ pin, net }) => `${pin} ${net}`).values()].filter(
      ([one]) => !isReached(one),
    );
    return lost.map((shapes) => {
      const { pin } = shapes[0];
      const message = `${this.traced.some((one) => one.pin === pin) ? `A part of ${pin}` : pin} has no metal left.`;
      return { rule: 'split', layer: this.layers[0], message, where: shapes.map(({ rect }) => rect) };
    });
  }

  private keptContacts(layer: string, key: string): Rect[] {
    const restored = new Set(contactsOn(this.edit.added, key).map(String));
    const gone = contactsOn(this.edit.removed, key).filter((rect) => !restored.has(String(rect)));
    return subtract(this.imported.drawing.layers[layer], gone);
  }

  private newContacts(layer: string, key: string): Rect[] {
    const old = new Set(this.imported.drawing.layers[layer].map(String));
    return contactsOn(this.edit.added, key).filter((rect) => !old.has(String(rect)));
  }

  private contactViolations(): Violation[] {
    return contactKeys(this.edit).flatMap((key) => {
      const layer = this.imported.contactLayers.find((one) => one.key === key)?.name;
      const violation = (rect: Rect, text: string): Violation => {
        const message = `The contact at ${at(centreOf(rect))} ${text}.`;
        return { rule: 'contact', layer: layer ?? key, message, where: [rect] };
      };
      const [removed, added] = [this.edit.removed, this.edit.added].map((boxes) => contactsOn(boxes, key));
      if (layer === undefined) return [...removed, ...added].map((rect) => violation(rect, 'is on no contact layer'));
      const [old, fresh] = [this.imported.drawing.layers[layer], this.newContacts(layer, key)];
      const conductors = conductorsUnder(this.imported, layer, this.layers[0]);
      const neighbours = [...pairs(fresh), ...fresh.flatMap((a) => this.keptContacts(layer, key).map((b) => [a, b]))];
      return [
        ...removed.flatMap((rect) =>
          old.some((one) => String(one) === String(rect)) ? [] : violation(rect, 'is not in the GDSII'),
        ),
        ...fresh.flatMap((rect) =>
          conductors.some((region) => covers(region, rect)) ? [] : violation(rect, 'is not wholly on a conductor'),
        ),
        ...neighbours.flatMap(([a, b]) => (touches(a, b) ? violation(between(a, b), 'touches another') : [])),
      ];
    });
  }
}

/** The LEF's shapes of each pin, as far as they lie on the GDSII's metal. */
function pinTerminals({ pins }: CellGeometry, { netAt }: Extraction): Traced[] {
  return pins.flatMap(({ name: pin, shapes }) =>
    unique(shapes.map(({ layer }) => layer)).flatMap((layer) =>
      rectsOf(onLayer(shapes, layer)).flatMap((rect) => {
        const net = netAt(layer, centreOf(rect));
        return net === undefined ? [] : [{ rect, net, origin: net, pin }];
      }),
    ),
  );
}

/** The regions that a contact may land on. A transistor's channel is none. */
function conductorsUnder({ drawing: { layers }, stack }: CellDevices, contact: string, pinLayer: string): Rect[][] {
  const cuts = stack.gateCut === undefined ? [] : layers[stack.gateCut];
  return unique(stack.links.filter((link) => link.includes(contact)).flat())
    .filter((layer) => layer !== contact && layer !== pinLayer)
    .map((layer) => {
      if (layer === stack.active) return subtract(layers[layer], subtract(layers[stack.poly], cuts));
      return layer === stack.poly ? subtract(layers[layer], layers[stack.active], cuts) : layers[layer];
    });
}
