# Abuts every side of every cell with every other, whatever the edge spacing table says, and counts with KLayout's own
# checks the pairs that touch or are too close. Also counts the vias that the pin layer does not cover.
# Variables: gds; pins, via and access, as layer numbers; space, in nm.
import json
import pya

layout = pya.Layout()
layout.read(gds)
least = round(float(space) / 1000 / layout.dbu)
OUTLINE = layout.layer(100, 0)


def region(cell, number):
    return pya.Region(cell.begin_shapes_rec(layout.layer(int(number), 0))).merged()


def sides(cell, number):
    """The shapes near each side, turned so that the side lies at x = 0 and the cell toward +x."""
    box = cell.bbox_per_layer(OUTLINE)
    turns = {
        'row': [pya.Trans(-box.left, 0), pya.Trans(pya.Trans.M90, box.right, 0)],
        'rail': [pya.Trans(pya.Trans.M45, -box.bottom, 0), pya.Trans(pya.Trans.R90, box.top, 0)],
    }
    near = pya.Region(pya.Box(-least, -(10**8), least, 10**8))
    for kind, both in turns.items():
        for turn in both:
            boxes = [polygon.bbox() for polygon in (region(cell, number).transformed(turn) & near).each()]
            # Across a rail, a cell may stand at any site.
            spans = [(b.left, b.bottom, b.right, b.top) if kind == 'row' else (b.left, 0, b.right, least) for b in boxes]
            yield kind, tuple(sorted(spans))


def drawn(spans):
    shapes = pya.Region()
    for span in spans:
        shapes.insert(pya.Box(*span))
    return shapes


cells = [cell for cell in layout.each_cell() if not cell.bbox_per_layer(OUTLINE).empty()]
found = {'cells': len(cells), 'touching': 0, 'close': 0}
for number in (via, access):
    looks = {}
    for cell in cells:
        for look in sides(cell, number):
            looks[look] = looks.get(look, 0) + 1
    for (kind, ours), first in looks.items():
        for (other, theirs), second in looks.items():
            a, b = drawn(ours), drawn(theirs).transformed(pya.Trans(pya.Trans.M90, 0, 0))
            if kind != other:
                continue
            if not a.interacting(b).is_empty():
                found['touching'] += first * second
            elif not a.separation_check(b, least).is_empty():
                found['close'] += first * second
found['vias'] = sum(region(cell, via).count() for cell in cells)
found['overhanging'] = sum((region(cell, via) - region(cell, pins)).count() for cell in cells)
print(json.dumps(found))
