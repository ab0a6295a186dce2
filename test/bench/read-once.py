# KLayout's side of read-once.js.
import json
import time
import pya

options = pya.LoadLayoutOptions()
config = options.lefdef_config
config.lef_files = [name for name in lef.split(",") if name]
config.read_lef_with_def = False
config.macro_resolution_mode = 1
config.dbu = 0.00025
layout = pya.Layout()
start = time.perf_counter()
layout.read(file, options)
ms = 1000 * (time.perf_counter() - start)

cells = [cell for cell in layout.each_cell() if not cell.name.startswith("VIA_")]
items = len(cells)
if format == "DEF":
    items = sum(cell.parent_cells() and sum(1 for _ in cell.each_parent_inst()) for cell in cells)
print(json.dumps({"ms": ms, "items": items}))
