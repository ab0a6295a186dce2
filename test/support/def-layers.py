# Compares rectangles with KLayout's reading of a DEF. Prints, for each layer, its area and that of the difference.
import json
import pya

options = pya.LoadLayoutOptions()
config = options.lefdef_config
config.lef_files = lef.split(",")
config.read_lef_with_def = False
config.macro_resolution_mode = 1
config.produce_blockages = False
config.dbu = 0.00025
layout = pya.Layout()
layout.read(design, options)
top = max(layout.top_cells(), key=lambda cell: (cell.child_instances(), cell.bbox().area()))

areas = {}
for name, rects in json.load(open(ours)).items():
    theirs, mine = pya.Region(), pya.Region()
    for index in layout.layer_indexes():
        if layout.get_info(index).name.split(".")[0] == name:
            theirs.insert(top.begin_shapes_rec(index))
    for rect in rects:
        mine.insert(pya.Box(*[round(4 * nm) for nm in rect]))
    difference = (theirs ^ mine).merged()
    areas[name] = {"area": theirs.area(), "differences": [str(p.bbox()) for p, _ in zip(difference.each(), range(3))]}
print(json.dumps(areas))
