# KLayout's own reading of a routed design: where each layer is too narrow or too close, and which net each probe is on.
# Variables: lef (joined by commas), def_file, and task, a JSON file with the layers and the probes. Lengths are in nm.
import json

import pya

with open(task) as file:
    asked = json.load(file)

options = pya.LoadLayoutOptions()
config = options.lefdef_config
config.lef_files = lef.split(",")
config.read_lef_with_def = False
config.macro_resolution_mode = 1
config.dbu = 0.0005
config.produce_blockages = False
# Shapes with different properties are not merged.
config.net_property_name = config.instance_property_name = config.pin_property_name = None
layout = pya.Layout()
layout.read(def_file, options)
top = next(cell for cell in layout.top_cells() if cell.name == asked["top"])

nets = pya.LayoutToNetlist("top", layout.dbu)
regions, narrow, close = {}, {}, {}


def places(pairs):
    return [[side / 2 for side in (box.left, box.bottom, box.right, box.top)] for box in (pair.bbox() for pair in pairs.each())]


for layer in asked["layers"]:
    name = layer["name"]
    region = pya.Region()
    for index in layout.layer_indexes():
        if layout.get_info(index).name in (name, name + ".PIN", name + ".OBS"):
            region.insert(top.begin_shapes_rec(index))
    region.merge()
    regions[name] = region
    narrow[name] = places(region.width_check(round(2 * layer["width"])))
    close[name] = places(region.space_check(round(2 * layer["spacing"])))
    nets.register(region, name)
    nets.connect(region)

stack = list(regions.values())
for below, above in zip(stack, stack[1:]):
    nets.connect(below, above)
nets.extract_netlist()


def net_at(layer, x, y):
    return nets.probe_net(regions[layer], pya.Point(round(2 * x), round(2 * y))).cluster_id


print(json.dumps({"width": narrow, "spacing": close, "nets": [net_at(*probe) for probe in asked["probes"]]}))
