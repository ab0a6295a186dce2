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
import type { RulesJson } from './schema.ts';

const SEE_DOCS = 'docs/reference/rules.md lists the keys; "sidewall rules" prints a deck to start from.';

/** The deck in a file, which must suit the technology. */
export function readRules(source: Source, technology: Technology): Rules {
  const { json, refuse } = parseRules(source);
  const complaint = [...inconsistencies(json), ...layerErrors(json, technology)].at(0);
  if (complaint) throw refuse(complaint);
  return rulesFromJson(json, technology);
}

export const parseRules = (source: Source): Parsed<RulesJson> =>
  parseJsonc(source, rulesSchema, { file: 'a rules file', key: 'rule', help: SEE_DOCS });

function* inconsistencies({ grid, process, via, access }: RulesJson): Generator<Complaint> {
  for (const key of LINE_END_KEYS) {
    if (access[key] === undefined && !process)
      yield [['access'], `"access.${key}" is missing.`, 'Give it, or give "process", from which it follows.'];
  }
  if (process && process.resistWidth <= 2 * process.etchBias) {
    yield [['process', 'etchBias'], 'twice "process.etchBias" leaves nothing of "process.resistWidth".'];
  }
  if (access.pitch <= access.width)
    yield [['access', 'pitch'], `"access.pitch" (${access.pitch}) must exceed "access.width" (${access.width}).`];
  if (grid > access.width) yield [['grid'], `"grid" (${grid}) is coarser than a wire is wide (${access.width}).`];
  if (Math.abs(via.step / grid - Math.round(via.step / grid)) > 1e-6 || via.step < grid) {
    yield [['via', 'step'], `"via.step" (${via.step}) must be a multiple of "grid" (${grid}).`];
  }
  // Closer tracks would be neither one track nor adjacent by the rules, and their wires would touch.
  const closest = Math.min(...trackGaps(access.tracks));
  const touching = `"access.tracks" puts two tracks ${closest} nm apart, so wires ${access.width} nm wide would touch.`;
  if (closest <= access.width) yield [['access', 'tracks'], touching];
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
