# KLayout's view of edited cells, as JSON: where their metal is not what is expected, and the labels that have lost theirs.
# Variables: before and after (GDSII files), expected (JSON: cell -> "layer/datatype" -> rectangles in nm).
import json
import pya

DBU = 0.00005
old, new = pya.Layout(), pya.Layout()
old.read(before)
new.read(after)


def region(layout, name, info):
    shapes = pya.Region(layout.cell(name).begin_shapes_rec(layout.layer(info)))
    return shapes.transformed(pya.ICplxTrans(layout.dbu / DBU)).merged()


def bare_labels(layout, name, number, metal):
    texts = pya.Texts()
    for info in layout.layer_infos():
        if info.layer == number:
            texts += pya.Texts(layout.cell(name).begin_shapes_rec(layout.layer(info)))
    return {text.string for text in texts.transformed(pya.ICplxTrans(layout.dbu / DBU)).not_interacting(metal).each()}


faults = []
cells = json.load(open(expected))
for name, layers in cells.items():
    for index, (key, rects) in enumerate(layers.items()):
        info = pya.LayerInfo.from_string(key)
        wanted = pya.Region([pya.Polygon(pya.Box(*(round(nm / 1000 / DBU) for nm in rect))) for rect in rects])
        metal = region(new, name, info)
        if not (metal ^ wanted).is_empty():
            faults.append(f"{name} {key}")
        if index == 0:
            lost = bare_labels(new, name, info.layer, metal) - bare_labels(old, name, info.layer, region(old, name, info))
            faults += [f"{name} label {text}" for text in lost]
print(json.dumps({"cells": len(cells), "faults": faults}))
