// Which layers and masks the Routing view shows, and how each looks.
import { z } from 'zod';
import { maxOf, range, unique } from '../../../src-main/base/collections.ts';
import type { Layer } from '../../../src-main/db/technology.ts';
import { maskStyle } from '../../../src-main/report/library/scenes.ts';
import { wiringStyle } from '../../../src-main/report/palette.ts';
import type { Style } from '../../../src-main/report/palette.ts';
import type { Kept } from '../../app/kept.svelte.ts';
import type { LibraryState } from '../../app/library.svelte.ts';
import { capital } from '../../app/text.ts';
import { Visibility } from '../../ui/visibility.svelte.ts';
import type { IndexedSheet } from './wiring.ts';

const PRINTS = ['print1', 'print2', 'print3', 'print4'] as const;
const SPACER_STYLES = { core: 'coreOverWiring', trim: 'trim', dummy: 'dummyMetal' } as const;

export const isSpacerMask = ({ role }: IndexedSheet): boolean => role in SPACER_STYLES;

export class WiringLayers {
  readonly visibility: Visibility<string>;
  private readonly chosen: Kept<string | undefined>;
  private readonly library: LibraryState;
  private readonly sheets: () => IndexedSheet[];

  /** The routing layers that have something on them, from the bottom up. */
  readonly used: Layer[] = $derived.by(() => {
    const drawn = new Set(this.sheets().map(({ layer }) => layer.name));
    return this.routing.filter(
      ({ name }) => drawn.has(name) || name === this.only || name === this.library.rules.pins.layer,
    );
  });

  constructor(library: LibraryState, sheets: () => IndexedSheet[]) {
    this.library = library;
    this.sheets = sheets;
    // They cover most of a layer, so they wait to be asked for.
    this.visibility = new Visibility(library.kept('routing.hidden', z.array(z.string()), Object.keys(SPACER_STYLES)));
    const names = this.routing.map(({ name }) => name);
    this.chosen = library.kept('routing.layer', z.enum(names).optional(), undefined);
  }

  /** The one routing layer that is shown, with its vias. Then hue goes by mask; otherwise it goes by layer. */
  get only(): string | undefined {
    return this.chosen.value;
  }

  set only(name: string | undefined) {
    this.chosen.value = name;
  }

  get routing(): Layer[] {
    return this.library.view.technology.layers.filter(({ type }) => type === 'routing');
  }

  get showsCells(): boolean {
    return this.visibility.shows('cells');
  }

  showsLayer = ({ name }: Pick<Layer, 'name'>): boolean =>
    this.only ? name === this.only : this.visibility.shows(`layer ${name}`);

  shows = (sheet: IndexedSheet): boolean => {
    const { layer, level, role, mask } = sheet;
    const { shows } = this.visibility;
    if (isSpacerMask(sheet)) return layer.name === this.only && shows(role);
    if ((role === 'given' && !shows('given')) || !shows(`mask ${mask}`)) return false;
    if (layer.type === 'routing') return this.showsLayer(layer);
    const { layers } = this.library.view.technology;
    const isRouting = ({ type }: Layer): boolean => type === 'routing';
    const joined = [layers.slice(0, level).findLast(isRouting), layers.slice(level).find(isRouting)];
    return shows('vias') && joined.some((metal) => metal && this.showsLayer(metal));
  };

  styleOf({ layer, role, mask }: IndexedSheet): Style {
    if (role === 'core' || role === 'trim' || role === 'dummy') return SPACER_STYLES[role];
    const isOnPins = layer.name === this.library.rules.pins.layer;
    if (role === 'given' && (!mask || isOnPins || layer.type !== 'routing')) return 'supply';
    if (layer.type !== 'routing') return mask === 1 ? 'via1' : mask === 2 ? 'via2' : 'via';
    if (isOnPins) return maskStyle('mask', mask);
    return this.only && mask ? PRINTS[(mask - 1) % PRINTS.length] : this.layerStyle(layer, mask);
  }

  /** Goes up or down a layer. Beyond either end, all are shown. */
  step(by: number): void {
    const choices = [undefined, ...this.used.map(({ name }) => name)];
    this.only = choices.at((choices.indexOf(this.only) + by) % choices.length);
  }

  legend(hasViolations: boolean): { layer: string; text: string; style?: Style }[] {
    const { only } = this;
    const sheets = this.sheets().filter(({ layer }) => !only || layer.name === only);
    const masks = range(maxOf(sheets, ({ role, mask }) => (role === 'wire' ? mask : 0))).map((i) => i + 1);
    const spacers = unique(sheets.flatMap((sheet) => (only && isSpacerMask(sheet) ? sheet.role : [])));
    return [
      { layer: 'cells', text: 'Cells', style: 'instance' },
      ...(only ? [] : this.used).map((layer) => ({
        layer: `layer ${layer.name}`,
        text: layer.name,
        style: this.layerStyle(layer, 0),
      })),
      { layer: 'vias', text: 'Vias', style: 'via' },
      { layer: 'given', text: 'Power and ports', style: 'supply' },
      ...(hasViolations ? [{ layer: 'violations', text: 'Violations', style: 'clash' as const }] : []),
      ...masks.map((mask) => ({
        layer: `mask ${mask}`,
        text: `Mask ${mask}`,
        style: only ? PRINTS[(mask - 1) % PRINTS.length] : wiringStyle(-1, mask),
      })),
      ...Object.entries(SPACER_STYLES).flatMap(([role, style]) =>
        spacers.some((own) => own === role) ? { layer: role, text: capital(role), style } : [],
      ),
    ];
  }

  private layerStyle({ name }: Layer, mask: number): Style {
    const levelOf = (wanted: string): number => this.routing.findIndex((layer) => layer.name === wanted);
    return wiringStyle(levelOf(name) - levelOf(this.library.rules.pins.layer) - 1, mask);
  }
}
