// The rules file of a migrated library.
import { toNm } from '../../../base/units.ts';
import type { RulesJson } from '../../../formats/rules/schema.ts';
import type { TargetDeck } from '../../../formats/target/deck.ts';
import { m2Tracks } from '../model.ts';
import type { MolRules } from '../model.ts';

export function molRulesJson({ grid, metalWidth, pins, via, M2 }: TargetDeck, rules: MolRules): RulesJson {
  const tracks = m2Tracks(rules);
  const [pitch, offset] = [tracks.pitch, tracks.offset].map(toNm);
  return {
    grid,
    pins: { layer: 'M1', ...pins },
    via: { layer: 'V1', size: metalWidth, pinEnclosure: [0, 0], wireEnclosure: 0, ...via, step: 2 },
    access: {
      layer: 'M2',
      direction: 'vertical',
      width: metalWidth,
      pitch,
      tracks: { period: pitch, offsets: [offset] },
      escape: M2.minLength,
      ...M2,
    },
  };
}
