import { describe, expect, it } from 'vitest';
import { TARGET_PRESETS } from '../../src-main/formats/target/deck.ts';
import { readTarget } from '../../src-main/formats/target/read.ts';

const LEAST = { gatePitch: 54, gateLength: 20, finPitch: 27, metalPitch: 36, metalWidth: 18 };
const read = (json) => readTarget({ name: 'deck.json', bytes: Buffer.from(JSON.stringify(json, null, 1)) });

describe('a target deck', () => {
  it('needs five lengths, from which the rest follows', () => {
    expect(read({ ...LEAST, M2: { minLength: 40 }, layers: { CA: '017/5', labels: '19/0' } })).toMatchObject({
      tracks: 9,
      middleTracks: 4,
      keepGateLengths: true,
      contactSpace: 8,
      M1: { minLength: 45, onTrackSpace: 36 },
      M2: { minLength: 40, onTrackSpace: 54 },
      layers: { CA: '17/5', M1: '19/0' },
    });
  });

  it.each(TARGET_PRESETS)('may be the preset $name, written out', ({ name, ...deck }) => {
    expect(read(deck), name).toEqual(deck);
  });

  it.each([
    [{ gatePitch: undefined }, /"gatePitch" is missing/],
    [{ metalPich: 36 }, /deck\.json:7: "metalPich" is no key[^]*"metalPitch"/],
    [{ gatePitch: 0.054 }, /looks like µm/],
    [{ gatePitch: 45 }, /deck\.json:2: "gatePitch" \(45\) must be a multiple of 2 nm[^]*"grid"/],
    [{ gatePitch: 36 }, /"gatePitch" \(36\) must be at least 40/],
    [{ gateLength: 36 }, /"gatePitch" \(54\) must be at least 58: a gate and a contact/],
    [{ metalPitch: 18 }, /"metalPitch" \(18\) must be at least 20/],
    [{ metalPitch: 54 }, /"gatePitch" \(54\) must be at least 56: polys and M2/],
    [{ contactWidth: 20 }, /must be at most 18: M1 must cover V0/],
    [{ contactSpace: 9 }, /"contactSpace" \(9\) must be at most 8/],
    [{ finPitch: 40 }, /"finPitch" \(40\) must be at most 36/],
    [{ tracks: 7.5 }, /whole number from 6 to 16/],
    [{ tracks: 7, middleTracks: 4 }, /"middleTracks" \(4\) must be at most 3/],
    [{ M1: { offTrackSpace: 20 } }, /deck\.json:8: "M1.offTrackSpace" \(20\) must be at most 9/],
    [{ layers: { M1: 19 } }, /"layers.M1" must be a layer and a datatype/],
    [{ layers: { metal1: '1/1' } }, /"layers.metal1" is no key/],
    [{ layers: { CA: '19/0' } }, /CA and M1 are both on 19\/0/],
  ])('is refused with %j', (change, message) => expect(() => read({ ...LEAST, ...change })).toThrow(message));
});
