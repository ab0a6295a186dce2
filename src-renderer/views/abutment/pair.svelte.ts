// Two cells side by side, checked as any placement would be.
import { z } from 'zod';
import { minBy } from '../../../src-main/base/collections.ts';
import { checkPlacement } from '../../../src-main/check/placement/index.ts';
import { markersOf } from '../../../src-main/check/placement/markers.ts';
import type { Marker } from '../../../src-main/check/placement/markers.ts';
import type { Cell, Side } from '../../../src-main/db/cell.ts';
import type { CellColoring } from '../../../src-main/db/coloring.ts';
import { orientationOf } from '../../../src-main/db/design.ts';
import type { Design, Instance } from '../../../src-main/db/design.ts';
import { paintCandidate } from '../../../src-main/db/paint.ts';
import { withoutOwnEdgeTypes } from '../../../src-main/db/technology.ts';
import type { Entry } from '../../app/library.svelte.ts';
import { ViewState } from '../../app/workspace.svelte.ts';

const memberSchema = z.object({
  name: z.string(),
  flipped: z.boolean(),
  /** By default, the one that is exported. */
  candidate: z.int().min(0).optional(),
});

type Member = z.output<typeof memberSchema>;

/** A cell, turned so that an edge of some type faces its neighbour. */
interface Facing extends Member {
  type: string;
}

export const MAX_GAP = 8;
const FIRST_TRIED = 40;

const EMPTY_DESIGN: Omit<Design, 'instances'> = {
  name: '',
  unit: 1,
  die: [],
  rows: [],
  nets: { first: new Int32Array(), instance: new Int32Array(), pin: new Int32Array() },
  ports: [],
  blockages: [],
  regions: [],
  tracks: [],
};

export class Pair extends ViewState {
  private readonly keptGap = this.library.kept('abutment.gap', z.int().min(0).max(MAX_GAP), 0);
  private readonly chosen = this.library.kept('abutment.pair', z.array(memberSchema).length(2).optional(), undefined);

  /** The cells that can be abutted. */
  readonly entries: Entry[] = $derived(this.library.entries.filter(({ coloring }) => coloring?.value));

  /** For the left cell and the right one, every way to turn a cell toward the other. */
  readonly facings: Facing[][] = $derived(
    (['right', 'left'] as Side[]).map((inner) =>
      this.entries
        .toSorted(
          // Small gates make the plainest examples.
          (a, b) => Number(a.cell.pins.length < 5) - Number(b.cell.pins.length < 5) || a.cell.width - b.cell.width,
        )
        .flatMap(({ name, coloring }) =>
          coloring!.value!.edgeTypes.map(({ side, name: type }) => ({ name, type, flipped: side !== inner })),
        ),
    ),
  );

  /** At first, a pair that needs a gap, if there is one, and preferably one that a flip clears. */
  readonly members: Member[] = $derived.by(() => {
    const isUsable = ({ name }: Member): boolean => this.entries.some((entry) => entry.name === name);
    if (this.chosen.value?.every(isUsable)) return this.chosen.value;
    const [lefts, rights] = this.facings.map((facings) => facings.filter(({ flipped }) => !flipped));
    const otherEnd = new Map(lefts.map(({ name, type }) => [name, type]));
    const pairs = lefts.slice(0, FIRST_TRIED).flatMap((a) => rights.map((b) => [a, b]));
    return minBy(pairs, ([a, b]) =>
      this.leastGap(a.type, b.type) > 0 ? this.leastGap(a.type, otherEnd.get(b.name)!) : Infinity,
    )!;
  });

  readonly colorings: CellColoring[] = $derived.by(() =>
    this.members.map(({ name, candidate }) => {
      const coloring = this.library.entry(name)!.coloring!.value!;
      return candidate !== undefined && candidate < coloring.candidates.length
        ? { ...coloring, chosen: candidate }
        : coloring;
    }),
  );

  readonly cells: Cell[] = $derived.by(() =>
    this.members.map(({ name }, i) =>
      paintCandidate(this.library.entry(name)!.cell, this.colorings[i], this.library.rules),
    ),
  );

  readonly flips: boolean[] = $derived(this.members.map(({ flipped }) => flipped));
  readonly instances: Instance[] = $derived(this.placed(this.flips, this.gap));
  readonly conflicts: Marker[] = $derived(this.conflictsOf(this.instances));

  private readonly spacings = $derived.by(() => {
    const entries = this.library.analysis?.edgeSpacing ?? [];
    return new Map(entries.flatMap(({ a, b, spacing }) => [`${a} ${b}`, `${b} ${a}`].map((key) => [key, spacing])));
  });

  /** In sites. */
  get gap(): number {
    return this.keptGap.value;
  }

  set gap(gap: number) {
    this.keptGap.value = gap;
  }

  /** In sites, by the exported table. */
  leastGap(a: string, b: string): number {
    return (this.spacings.get(`${a} ${b}`) ?? 0) / this.library.view.site.width;
  }

  /** The least gap at which the two, flipped so, have no conflict. Undefined beyond `MAX_GAP`. */
  clearGap(flips: boolean[]): number | undefined {
    for (let gap = 0; gap <= MAX_GAP; gap++) if (this.conflictsOf(this.placed(flips, gap)).length === 0) return gap;
    return undefined;
  }

  /** The type of the edge that faces the other cell. Only the exported colouring has one. */
  typeOf(index: number): string | undefined {
    const { name, flipped } = this.members[index];
    if (this.colorings[index].chosen !== this.library.entry(name)!.coloring!.value!.chosen) return undefined;
    return this.facings[index].find((facing) => facing.name === name && facing.flipped === flipped)?.type;
  }

  change(index: number, change: Partial<Member>): void {
    this.chosen.value = this.members.with(index, { ...this.members[index], ...change });
  }

  flip(index: number): void {
    this.change(index, { flipped: !this.flips[index] });
  }

  /** Shows a pair with these edges. A cell that has the edge already stays. */
  show(types: string[]): void {
    this.chosen.value = types.map((type, i) => {
      const suiting = this.facings[i].filter((facing) => facing.type === type);
      return suiting.find(({ name }) => name === this.members[i].name) ?? suiting[0];
    });
    this.gap = 0;
  }

  /** A cell with power at its bottom is turned over, so that the rails meet. */
  private placed(flips: boolean[], gap: number): Instance[] {
    return flips.map((flipped, master) => ({
      name: master ? 'the right cell' : 'the left cell',
      master,
      x: master ? gap * this.library.view.site.width : -this.cells[0].width,
      y: 0,
      orientation: orientationOf(this.colorings[master].bottom === this.colorings[0].bottom, flipped),
      fixed: true,
    }));
  }

  private conflictsOf(instances: Instance[]): Marker[] {
    const library = { technology: withoutOwnEdgeTypes(this.library.view.technology), cells: this.cells };
    return markersOf(checkPlacement({ ...EMPTY_DESIGN, instances }, library, this.library.rules)).listed.filter(
      (marker) => marker.instances.length > 1,
    );
  }
}
