// The cell in the editor: its boxes as they are being changed, and what is selected.
import { gcd } from '../../../src-main/base/units.ts';
import { checkDrawing } from '../../../src-main/check/edit/drawing.ts';
import type { Cell, DeviceLayer } from '../../../src-main/db/cell.ts';
import {
  boxKey,
  contactMoves,
  editableLayers,
  editBetween,
  editBoxes,
  editKey,
  isContact,
  isEmptyEdit,
  movedRects,
  NO_EDIT,
} from '../../../src-main/db/edit.ts';
import type { Box, CellEdit } from '../../../src-main/db/edit.ts';
import { connectedBoxes, moveBoxes } from '../../../src-main/db/reshape.ts';
import { ruleLayers } from '../../../src-main/db/rules.ts';
import type { Violation } from '../../../src-main/db/violation.ts';
import type { ResultOf } from '../../app/backend.ts';
import type { Entry, LibraryState } from '../../app/library.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import { layers } from './layers.svelte.ts';

export class Editor {
  readonly library: LibraryState;
  readonly name: string;
  /** Of the imported cell. Undefined until they have come. */
  private importedDevices = $state.raw<ResultOf<'devices'>>();
  /** Sent to the store, and not yet confirmed. */
  private pending = $state.raw<Box[]>();
  /** As a drag under way would leave them. */
  private draft = $state.raw<Box[]>();
  private shown: Box[] = [];
  private selectedKeys = $state.raw<string[]>([]);

  readonly entry: Entry = $derived.by(() => this.library.entry(this.name)!);
  readonly imported: Cell = $derived(this.entry.imported);
  private readonly storedEdit = $derived(this.entry.edit);
  readonly importedMetal: Box[] = $derived.by(() => this.library.original({ imported: this.imported }));
  readonly original: Box[] = $derived([...this.importedMetal, ...(this.storedEdit?.removed.filter(isContact) ?? [])]);
  readonly layers: string[] = $derived.by(() => editableLayers(this.imported, ruleLayers(this.library.rules)));
  private readonly stored = $derived(editBoxes(this.original, this.storedEdit ?? NO_EDIT));
  /** The list stays the same object while its boxes are equal, so that the store's confirmation redraws and rechecks nothing. */
  readonly boxes: Box[] = $derived.by(() => {
    const boxes = this.draft ?? this.pending ?? this.stored;
    return isEmptyEdit(editBetween(this.shown, boxes)) ? this.shown : (this.shown = boxes);
  });
  readonly selection: Box[] = $derived(this.boxes.filter((box) => this.selectedKeys.includes(boxKey(box))));

  /** From the imported cell to the one on the screen. */
  readonly edit: CellEdit = $derived(editBetween(this.original, this.boxes));
  readonly isEdited = $derived(!isEmptyEdit(this.edit));
  readonly key = $derived(editKey(this.edit));
  readonly isStored = $derived(this.key === editKey(this.storedEdit));

  /** With the contacts as edited. Undefined until they have come, like the two that follow. */
  readonly devices: DeviceLayer[] | undefined = $derived.by(() => {
    const moves = contactMoves(this.edit);
    return this.importedDevices?.layers.map((layer) => ({
      ...layer,
      rects: movedRects(layer.rects, layer.key, moves),
    }));
  });
  readonly contacts = $derived(this.devices && (this.devices.find((layer) => layer.isContact)?.rects ?? []));
  /** What the imported circuit is extracted from, or the reason why it cannot be. */
  readonly circuit = $derived(this.importedDevices?.circuit);

  readonly violations: Violation[] = $derived.by(() => {
    const { contacts, circuit } = this;
    if (!contacts) return [];
    const devices = typeof circuit === 'string' ? undefined : circuit;
    const { rules, view } = this.library;
    return checkDrawing(this.imported, this.edit, { rules, technology: view.technology, contacts, devices });
  });

  /** The imported cell or its edit has violations, so none of its figures is shown in green. */
  readonly hasViolations: boolean = $derived.by(() => this.violations.length > 0 || this.library.isUnfit(this.name));

  constructor(library: LibraryState, name: string) {
    this.library = library;
    this.name = name;
    library
      .ask('devices', { cell: name })
      .then((devices) => layers.addDevices((this.importedDevices = devices).layers), notices.fail);
  }

  /** A step that suits both the rules and the LEF. */
  get grid(): number {
    const [own, lef] = [this.library.rules.grid, this.library.view.technology.grid];
    return (own / gcd(own, lef)) * lef;
  }

  select(boxes: readonly Box[]): void {
    this.selectedKeys = boxes.map(boxKey);
  }

  /** Shows these boxes without storing them; undefined goes back to what is stored. */
  preview(boxes: Box[] | undefined, selection: readonly Box[]): void {
    this.draft = boxes;
    this.select(selection);
  }

  /** `verb` starts the command's name, and the cell's name ends it. */
  async commit(verb: string, boxes = this.boxes, selection: readonly Box[] = this.selection): Promise<void> {
    const step = editBetween(this.pending ?? this.stored, boxes);
    this.preview(undefined, selection);
    if (isEmptyEdit(step)) return;
    const pending = (this.pending = editBoxes(this.pending ?? this.stored, step));
    await this.library.change('edit', { label: `${verb} ${this.name}`.slice(0, 500), edits: [[this.name, step]] });
    if (this.pending === pending) this.pending = undefined;
  }

  /** Puts each selected box, or each of `targets`, through `change`. */
  change(verb: string, change: (box: Box) => Box, targets = this.selection): Promise<void> {
    const changed = (box: Box): Box => (targets.includes(box) ? change(box) : box);
    return this.commit(verb, this.boxes.map(changed), this.selection.map(changed));
  }

  nudge(dx: number, dy: number): Promise<void> {
    const { boxes, selection, grid } = this;
    const moved = moveBoxes(boxes, selection, dx * grid, dy * grid, true);
    const selected = selection.map((box) => moved[boxes.indexOf(box)]);
    return this.commit('Nudge in', moved, selected);
  }

  remove(verb: string, targets: readonly Box[]): Promise<void> {
    const kept = (box: Box): boolean => !targets.includes(box);
    return this.commit(verb, this.boxes.filter(kept), this.selection.filter(kept));
  }

  /** A mask belongs to a whole feature, so it goes on all that touches the selection. */
  lock(mask: number | undefined): Promise<void> {
    const verb = mask ? `Lock mask ${mask} in` : 'Free a mask in';
    return this.change(verb, (box) => ({ ...box, mask }), connectedBoxes(this.boxes, this.selection));
  }
}
