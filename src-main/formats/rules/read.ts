// Reads a rules file.
import { listOf } from '../../base/text.ts';
import { trackGaps } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Technology } from '../../db/technology.ts';
import { parseJsonc } from '../jsonc.ts';
import type { Complaint, Parsed } from '../jsonc.ts';
import type { Source } from '../source.ts';
import { LINE_END_KEYS, rulesFromJson, rulesSchema } from './schema.ts';
import type { PatternedLayerJson, RulesJson } from './schema.ts';

const SEE_DOCS = 'docs/reference/rules.md lists the keys; "sidewall rules" prints a deck to start from.';

/** The deck in a file, which must suit the technology. Of its `routing`, only the layers that it `keeps` are read. */
export function readRules(
  source: Source,
  technology: Technology,
  keeps?: (layer: PatternedLayerJson) => boolean,
): Rules {
  const { json, refuse } = parseRules(source);
  if (keeps) json.routing = json.routing?.filter(keeps);
  const complaint = [...inconsistencies(json), ...layerErrors(json, technology), ...routingErrors(json, technology)].at(
    0,
  );
  if (complaint) throw refuse(complaint);
  return rulesFromJson(json, technology);
}

export const parseRules = (source: Source): Parsed<RulesJson> =>
  parseJsonc(source, rulesSchema, { file: 'a rules file', key: 'rule', help: SEE_DOCS });

function* inconsistencies(json: RulesJson): Generator<Complaint> {
  const { grid, process, via, access, routing = [] } = json;
  if (process && process.resistWidth <= 2 * process.etchBias) {
    yield [['process', 'etchBias'], 'twice "process.etchBias" leaves nothing of "process.resistWidth".'];
  }
  yield* wireInconsistencies(access, ['access'], json);
  if (Math.abs(via.step / grid - Math.round(via.step / grid)) > 1e-6 || via.step < grid) {
    yield [['via', 'step'], `"via.step" (${via.step}) must be a multiple of "grid" (${grid}).`];
  }
  for (const [i, layer] of routing.entries()) yield* wireInconsistencies(layer, ['routing', i], json);
}

function* wireInconsistencies(
  wires: PatternedLayerJson,
  path: Complaint[0],
  { grid, process }: RulesJson,
): Generator<Complaint> {
  const { layer, pitch, width, tracks, sameMaskSpacing, opcSpacing = Infinity } = wires;
  const named = (key: string): string => (path[0] === 'access' ? `"access.${key}"` : `"routing.${key}" of ${layer}`);
  for (const key of LINE_END_KEYS) {
    if (wires[key] === undefined && !process)
      yield [path, `${named(key)} is missing.`, 'Give it, or give "process", from which it follows.'];
  }
  if (pitch <= width)
    yield [[...path, 'pitch'], `${named('pitch')} (${pitch}) must exceed ${named('width')} (${width}).`];
  for (const key of ['sameMaskSpacing', 'forbiddenSpacing'] as const) {
    if ((wires[key] ?? Infinity) < pitch - width)
      yield [[...path, key], `${named(key)} (${wires[key]}) is less than the space between two adjacent tracks.`];
  }
  if (sameMaskSpacing && opcSpacing < sameMaskSpacing) {
    const cause = `${named('opcSpacing')} (${opcSpacing}) is less than ${named('sameMaskSpacing')} (${sameMaskSpacing}).`;
    yield [[...path, 'opcSpacing'], cause];
  }
  if (grid > width) yield [['grid'], `"grid" (${grid}) is coarser than a wire is wide (${width}).`];
  // Closer tracks would be neither one track nor adjacent by the rules, and their wires would touch.
  const closest = tracks ? Math.min(...trackGaps(tracks)) : Infinity;
  const touching = `${named('tracks')} puts two tracks ${closest} nm apart, so wires ${width} nm wide would touch.`;
  if (closest <= width) yield [[...path, 'tracks'], touching];
}

function* routingErrors({ access, routing = [] }: RulesJson, { layers }: Technology): Generator<Complaint> {
  const metals = layers.filter(({ type }) => type === 'routing').map(({ name }) => name);
  const above = metals.slice(metals.indexOf(access.layer) + 1);
  const remedy =
    above.length > 0 ? `Choose from ${listOf(above, 8)}.` : `The LEF has no routing layer above ${access.layer}.`;
  for (const [i, { layer }] of routing.entries()) {
    const path = ['routing', i, 'layer'];
    const fault = layers.some(({ name }) => name === layer)
      ? 'is no routing layer above the access layer'
      : 'no LEF file defines';
    if (!above.includes(layer)) yield [path, `"routing.layer" is "${layer}", which ${fault}.`, remedy];
    if (routing.findIndex((other) => other.layer === layer) < i)
      yield [path, `"routing" lists ${layer} twice.`, 'Remove one of the two.'];
  }
}

function* layerErrors(json: RulesJson, technology: Technology): Generator<Complaint> {
  const names = technology.layers.filter(({ type }) => type !== 'other').map(({ name }) => name);
  const sections = ['pins', 'via', 'access'] as const;
  for (const section of sections) {
    const name = json[section].layer;
    const path = [section, 'layer'];
    const layer = layerNamed(technology, name);
    if (!layer) {
      const remedy = `The technology has ${listOf(names, 6) || 'no layers'}. Correct the name, or use --rules auto.`;
      yield [path, `"${section}.layer" is "${name}", which no LEF file defines.`, remedy];
    } else if ((layer.type === 'cut') !== (section === 'via')) {
      yield [path, `"${section}.layer" is "${name}", which is ${section === 'via' ? 'not ' : ''}a cut layer.`];
    }
  }
  if (json.pins.layer === json.access.layer)
    yield [['access', 'layer'], `"access.layer" and "pins.layer" are both "${json.pins.layer}".`];
}
