# KLayout's view of an export, as JSON: what differs from the input, and the same-mask conflicts of each cell.
# Variables: lef and gds (the input, joined by "|"), out (the folder of the export), layer, spacing (nm).
import json
import pya

DBU = 0.00005
faults = []


def region(layout, cell, layer):
    index = layout.find_layer(layer)
    shapes = pya.Region() if index is None else pya.Region(cell.begin_shapes_rec(index))
    return shapes.transformed(pya.ICplxTrans(layout.dbu / DBU)).merged()


def same(a, b):
    return (a ^ b).is_empty()


def conflicts(mask):
    polygons = list(mask.each())
    limit = round(float(spacing) / 1000 / DBU)
    near = lambda a, b: a.bbox().enlarged(limit, limit).touches(b.bbox()) and not pya.Region(a).separation_check(pya.Region(b), limit).is_empty()
    return sum(near(a, b) for i, a in enumerate(polygons) for b in polygons[:i])


def read_lef(paths):
    options = pya.LoadLayoutOptions()
    config = options.lefdef_config
    config.dbu = DBU
    config.macro_resolution_mode = 1
    config.read_lef_with_def = False
    config.lef_files = paths[:-1]
    for mask in (1, 2):
        config.set_lef_pins_suffix_per_mask(mask, f".mask{mask}")
        config.set_lef_pins_datatype_per_mask(mask, 100 + mask)
    options.lefdef_config = config
    layout = pya.Layout()
    layout.read(paths[-1], options)
    return layout


def by_name(layout, cell):
    regions = {}
    for info in layout.layer_infos():
        name = info.name.split(".")[0]
        regions[name] = regions.get(name, pya.Region()) + region(layout, cell, info)
    return regions


before, after = read_lef(lef.split("|")), read_lef([out + "/tech.lef", out + "/cells.lef"])
macros = [cell.name for cell in before.top_cells()]
for name in macros:
    old, new = by_name(before, before.cell(name)), by_name(after, after.cell(name))
    faults += [f"LEF {name} {key}" for key in {*old, *new} if not same(old.get(key, pya.Region()), new.get(key, pya.Region()))]

purposes = {}
for line in open(out + "/layers.map"):
    words = line.split()
    if words[0] == layer:
        purposes[words[1]] = pya.LayerInfo(int(words[2]), int(words[3]))

old, new = pya.Layout(), pya.Layout()
for path in gds.split("|"):
    old.read(path)
new.read(out + "/cells.gds")
counts, markers = {}, {}
for cell in old.each_cell():
    twin = new.cell(cell.name)
    for info in old.layer_infos():
        texts = lambda layout, owner: sorted(str(text) for text in pya.Texts(owner.begin_shapes_rec(layout.layer(info))).each())
        if not same(region(old, cell, info), region(new, twin, info)) or texts(old, cell) != texts(new, twin):
            faults.append(f"GDSII {cell.name} {info}")
    if cell.name not in macros:
        continue
    first, second = (region(new, twin, purposes[purpose]) for purpose in ("mask1", "mask2"))
    if not same(first + second, region(new, twin, purposes["drawing"])) or not first.interacting(second).is_empty():
        faults.append(f"masks {cell.name}")
    for number, other in ((1, second), (2, first)):
        pins = [info for info in after.layer_infos() if info.name == f"{layer}.mask{number}"]
        if any(not (region(after, after.cell(cell.name), info) & other).is_empty() for info in pins):
            faults.append(f"LEF and GDSII masks {cell.name}")
    counts[cell.name] = conflicts(first) + conflicts(second)
    markers[cell.name] = twin.shapes(new.layer(purposes["conflict"])).size()

maskedPins = sum(info.name.startswith(f"{layer}.mask") for info in after.layer_infos())
print(json.dumps({"macros": len(macros), "faults": faults, "conflicts": counts, "markers": markers, "lefMasks": maskedPins}))
