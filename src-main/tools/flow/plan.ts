// Each patterned layer's process: from the flags, or else from the deck.
import { InputError } from '../../base/errors.ts';
import { flagOf, listOf } from '../../base/text.ts';
import { toNm } from '../../base/units.ts';
import { isLele, maskCount, patternedLayers } from '../../db/rules.ts';
import type { LayerProcess, PatternedLayer, Rules } from '../../db/rules.ts';
import { isNumeric } from '../masks/arguments.ts';
import { PROCESSES } from '../masks/index.ts';
import type { CureKind } from '../repair/index.ts';
import type { FlowOptions } from './arguments.ts';
import { PROCESS_TITLES } from './model.ts';
import type { LayerPlan } from './model.ts';

type Choices = Pick<FlowOptions, 'pinProcess' | 'viaProcess' | 'wireProcess' | 'set' | 'demo'>;
type Choice = Omit<LayerPlan, 'folder'>;

const SETTING = /^([^=]+)\.([^.=]+)=(.+)$/s;

/** From the pin layer up. */
export function planLayers(rules: Rules, choices: Choices): LayerPlan[] {
  const layers = [
    pinLayer(rules, choices),
    viaLayer(rules, choices.viaProcess ?? rules.via.process ?? 'lele'),
    ...patternedLayers(rules).map((own) => wireLayer(own, choices.wireProcess ?? own.process ?? 'trim')),
  ];
  for (const text of choices.set) applySetting(text, layers);
  const taken = new Set<string>();
  return layers.map((own) => {
    // A layer may have any name, and a file system may not tell the cases apart.
    let name = own.layer.replace(/^\W|[^\w.-]/g, '_');
    while (taken.has(name.toLowerCase())) name += '_';
    taken.add(name.toLowerCase());
    return { ...own, folder: `masks/${name}` };
  });
}

/** In the order in which they are tried. Only the GDSII shows where a redrawn cell's contacts may lie. */
export const curesFor = ({ process }: LayerPlan, canRedraw: boolean): CureKind[] => [
  'spread',
  process === 'sadp' ? 'cut' : 'stitch',
  ...(canRedraw ? (['reroute'] as const) : []),
];

function pinLayer({ pins }: Rules, { pinProcess, demo }: Choices): Choice {
  const masks = maskCount(pins);
  if (pinProcess === 'sadp' && isLele(pins))
    throw new InputError('--pin-process', `SADP has two masks, not ${masks}.`, 'Give --masks 2, or leave it out.');
  // The demo's cells run both ways, and SADP's trim mask cannot follow them.
  const usual = demo ? 'lele' : 'sadp';
  const process = pinProcess ?? (isLele(pins) ? 'lele' : (pins.process ?? usual));
  const title = `${PROCESS_TITLES.pins[process]} on ${masks} masks`;
  return { layer: pins.layer, kind: 'pins', process, title, tool: process, settings: { masks } };
}

/** `vias` measures between centres, as the deck does. A mask that it prints directly is an exposure of LELE. */
function viaLayer({ via }: Rules, process: LayerProcess<'via'>): Choice {
  const settings = { masks: 2, lithoPitch: toNm(via.sameMaskDistance), ...(process === 'lele' && { directMasks: 2 }) };
  const title = `${PROCESS_TITLES.via[process]} on 2 masks`;
  return { layer: via.layer, kind: 'via', process, title, tool: 'vias', settings };
}

/** A cut is as long as the least gap on a track, so that no extension leaves a shorter one. */
function wireLayer(wires: PatternedLayer, process: LayerProcess<'wires'>): Choice {
  const { layer, direction, width, pitch, onTrackSpace } = wires;
  const cuts = { direction, width: toNm(width), pitch: toNm(pitch), cutLength: toNm(onTrackSpace) };
  const [tool, settings] = process === 'trim' ? ['sadp', {}] : [process, cuts];
  return { layer, kind: 'wires', process, title: PROCESS_TITLES.wires[process], tool, settings };
}

function applySetting(text: string, layers: Choice[]): void {
  const [, layer, flag, value] = SETTING.exec(text) ?? [];
  const own = layers.find((one) => one.layer === layer);
  if (!own) {
    const names = layers.map((one) => one.layer);
    const remedy = `Write LAYER.setting=value, for ${listOf(names, Infinity)}.`;
    throw new InputError('--set', `"${text}" is no setting of a patterned layer.`, remedy);
  }
  // The number of masks also decides the library's colours, and the router's.
  const known = Object.entries(PROCESSES[own.tool].settings).filter(([name]) => name !== 'masks');
  const [name, setting] = known.find(([name]) => flagOf(name) === `--${flag}`) ?? [];
  if (!name || !setting) {
    const remedy = `It has ${known.map(([name]) => flagOf(name).slice(2)).join(', ')}.`;
    throw new InputError('--set', `the process of ${layer} has no setting "${flag}".`, remedy);
  }
  const isSwitch = setting.type === 'flag' && ['true', 'false'].includes(value);
  own.settings[name] = isSwitch ? value === 'true' : isNumeric(setting) ? Number(value) : value;
}

/** A setting as `--set` takes it, with its value resolved if that is a path. */
export function withPathResolved(text: string, resolve: (path: string) => string): string {
  const [, layer, flag, value] = SETTING.exec(text) ?? [];
  const settings = Object.values(PROCESSES).flatMap((own) => Object.entries(own.settings));
  const isPath = settings.some(([name, { type }]) => type === 'file' && flagOf(name) === `--${flag}`);
  return isPath ? `${layer}.${flag}=${resolve(value)}` : text;
}
