# Runs the SADP process on masks.gds in KLayout, and prints the areas by which the metal differs from the drawn layer,
# and how often each mask breaks its width or space.
import json
import pya

layout = pya.Layout()
layout.read(gds)
top = layout.top_cell()


def region(datatype):
    return pya.Region(top.begin_shapes_rec(layout.layer(int(layer), datatype))).merged()


def units(nm):
    return round(float(nm) / 1000 / layout.dbu)


drawn, core = region(0), region(111)
field = pya.Region((drawn + region(130)).bbox()).sized(units(margin))
metal = field - (core.sized(units(spacer)) - core) - region(112) - region(110)
errors = sum(
    mask.width_check(units(width)).count() + mask.space_check(units(space)).count()
    for mask, width, space in [(core, coreWidth, coreSpace), (region(112), trimWidth, trimSpace)]
)
areas = {"drawn": drawn.area(), "extra": (metal - drawn).area(), "lost": (drawn - metal).area()}
print(json.dumps({**areas, "errors": errors}))
