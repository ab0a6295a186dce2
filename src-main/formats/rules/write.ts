import type { Deck } from '../../db/rules.ts';
import { formatJson } from '../json.ts';
import { rulesToJson } from './schema.ts';
import type { RulesJson } from './schema.ts';

/** Each rule's key, such as "via.size" or "routing.M3.width", and its value as JSON. */
export function ruleRows({ routing = [], ...json }: RulesJson): [key: string, value: string][] {
  const text = (value: unknown): string => formatJson(value).trim();
  const further = routing.map(({ layer, ...wires }) => [`routing.${layer}`, wires] as const);
  return [...Object.entries(json), ...further].flatMap(([section, rules]): [string, string][] =>
    typeof rules === 'object'
      ? Object.entries(rules as object).map(([key, value]) => [`${section}.${key}`, text(value)])
      : [[section, text(rules)]],
  );
}

/** A rules file that gives this deck. With `reasons`, comments say why a derived value was chosen. */
export function rulesText(deck: Deck, reasons: boolean): string {
  const { routing, ...json } = rulesToJson(deck.rules);
  const rows = ruleRows({ ...(deck.basedOn && { basedOn: deck.basedOn }), ...json });
  const lines = rows.flatMap(([key, value], i) => {
    const [section, name] = key.split('.');
    const [opens, closes] = [i - 1, i + 1].map(
      (other) => name !== undefined && !rows[other]?.[0].startsWith(`${section}.`),
    );
    const comment = reasons && deck.reasons[key] ? ` // ${deck.reasons[key]}` : '';
    return [
      ...(opens ? [`  "${section}": {`] : []),
      `${name ? '    ' : '  '}"${name ?? section}": ${value}${closes ? '' : ','}${comment}`,
      ...(closes ? [i + 1 < rows.length || routing ? '  },' : '  }'] : []),
    ];
  });
  if (routing) lines.push(`"routing": ${formatJson(routing).trim()}`.replace(/^/gm, '  '));
  return `{\n${lines.join('\n')}\n}\n`;
}
