# Prints the boxes on 19/0 of a DEF in nm, with each macro's structure placed as KLayout reads FOREIGN.
import json
import pya

options = pya.LoadLayoutOptions()
config = options.lefdef_config
config.lef_files = [lef]
config.read_lef_with_def = False
config.macro_resolution_mode = 2
config.macro_layout_files = [gds]
layout = pya.Layout()
layout.read(design, options)
region = pya.Region(layout.cell("top").begin_shapes_rec(layout.layer(19, 0)))
boxes = [polygon.bbox().to_dtype(1000 * layout.dbu) for polygon in region.each()]
print(json.dumps(sorted(f"{b.left:g} {b.bottom:g} {b.right:g} {b.top:g}" for b in boxes)))
