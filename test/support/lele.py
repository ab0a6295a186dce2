# KLayout's view of LELE masks, as JSON. Variables: drawn and masks (files), layer (its number), distance (nm).
import json
import pya

source, written = pya.Layout(), pya.Layout()
source.read(drawn)
written.read(masks)
limit = round(float(distance) / 1000 / written.dbu)


def region(layout, datatype):
    shapes = pya.Region(layout.top_cell().begin_shapes_rec(layout.layer(int(layer), datatype)))
    return shapes.transformed(pya.ICplxTrans(layout.dbu / written.dbu)).merged()


optical = [region(written, datatype) for datatype in (101, 102, 103, 104)]
ebeam, markers = region(written, 110), region(written, 120)
conflicts = unmarked = 0
for mask in optical:
    pairs = {}
    for gap in mask.isolated_check(limit, False, pya.Metrics.Euclidian, None, None, None, False).each():
        ends = [mask.interacting(pya.Edges(edge)) for edge in (gap.first, gap.second)]
        pairs[frozenset(str(end) for end in ends)] = ends
    conflicts += len(pairs)
    unmarked += sum(markers.interacting(a).interacting(b).is_empty() for a, b in pairs.values())

nm2 = (1000 * written.dbu) ** 2
print(json.dumps({
    "difference": (sum(optical, ebeam) ^ region(source, 0)).area(),
    "conflicts": conflicts,
    "unmarked": unmarked,
    "stitches": sum((a & b).merged().count() for i, a in enumerate(optical) for b in optical[:i]),
    "ebeamArea": round(ebeam.area() * nm2),
    "areas": [round(mask.area() * nm2) for mask in optical],
}))
