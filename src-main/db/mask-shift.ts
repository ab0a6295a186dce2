// What a digit of DEF's MASKSHIFT does to a mask.

/** A mask moved on by `steps` among `count` masks. 0, for no mask, stays. */
export const rotateMask = (mask: number, steps: number, count: number): number =>
  mask && ((((mask - 1 + steps) % count) + count) % count) + 1;

/** Each digit below the number of masks rotates them. On three masks, 3, 4 and 5 hold mask 1, 2 or 3 and swap the others. */
export function shiftMask(mask: number, digit: number, count = 2): number {
  if (mask === 0 || mask > count) return mask;
  if (count !== 3 || digit < 3) return rotateMask(mask, digit, count);
  const held = digit - 2;
  return mask === held ? mask : 6 - held - mask;
}

export const highestShift = (count = 2): number => (count === 3 ? 5 : Math.max(1, count - 1));
