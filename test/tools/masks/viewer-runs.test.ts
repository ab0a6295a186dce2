import { expect, it } from 'vitest';
import { ViewerRuns } from '../../../src-main/tools/masks/workbench/viewer-runs.ts';

/** Each run is its viewer's letter and a number. */
function heldOf(ids, shapes) {
  const runs = new ViewerRuns();
  for (const id of ids) runs.hold({ viewer: id[0], id, shapes, run: id });
  return ids.filter((id) => runs.find(id) === id);
}

it("holds each viewer's last run", () => expect(heldOf(['a1', 'b1', 'b2', 'b3'], 10)).toEqual(['a1', 'b3']));

it('lets the oldest go, by their number and by their size', () => {
  expect(heldOf([...'abcdefghi'], 10)).toEqual([...'bcdefghi']);
  expect(heldOf([...'abc'], 400_000)).toEqual(['b', 'c']);
  expect(heldOf([...'ab'], 5_000_000)).toEqual(['b']);
});
