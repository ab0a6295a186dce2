# KLayout's count of same-mask conflicts in a placed design, as JSON. Variables: gds, layer (its number), spacing (nm).
# Shapes that touch are one pattern, so the design must be filled: an empty site would cut its rails.
import json
import pya

layout = pya.Layout()
layout.read(gds)
(top,) = layout.top_cells()
limit = round(float(spacing) / 1000 / layout.dbu)


def pairs(cell):
    total = 0
    for datatype in (101, 102):
        polygons = list(pya.Region(cell.begin_shapes_rec(layout.layer(int(layer), datatype))).merged().each())
        index = pya.Shapes()
        for number, polygon in enumerate(polygons):
            index.insert(polygon, number + 1)
        for number, polygon in enumerate(polygons):
            for other in index.each_touching(polygon.bbox().enlarged(limit, limit)):
                if other.prop_id > number + 1:
                    total += not pya.Region(polygon).separation_check(pya.Region(other.polygon), limit).is_empty()
    return total


own = {cell.cell_index(): pairs(cell) for cell in layout.each_cell() if cell.cell_index() != top.cell_index()}
native = sum(own[instance.cell_index] for instance in top.each_inst())
markers = top.shapes(layout.layer(int(layer), 120)).size()
print(json.dumps({"boundary": pairs(top) - native, "native": native, "instances": top.child_instances(), "markers": markers}))
