# Compares other readings of a GDSII with KLayout's, in each of `folders`. Beside in.gds are copy.gds, finer.gds and
# flat.json: {cell: {layer/datatype: [{rect} or {points, path?}]}} for each reading, in nm. Prints, for each folder,
# those that differ, and how many layers were compared.
import json
import pya

GRID = 0.01  # nm


def read(path):
    layout = pya.Layout()
    layout.read(path)
    return layout


def regions(layout, name):
    """Shapes are transformed on the fine grid, so that nothing is rounded to the file's."""
    fine = pya.ICplxTrans(layout.dbu * 1000 / GRID)
    found = {}
    for index in layout.layer_indexes():
        region, shapes = pya.Region(), layout.cell(name).begin_shapes_rec(index)
        while not shapes.at_end():
            shape = shapes.shape()
            if shape.is_path():
                region.insert(shape.path.transformed(fine * shapes.trans()).polygon())
            elif not shape.is_text():
                region.insert(shape.polygon.transformed(fine * shapes.trans()))
            shapes.next()
        info = layout.get_info(index)
        found["%d/%d" % (info.layer, info.datatype)] = region
    return found


def region_of(figures):
    units = lambda nm: round(nm / GRID)
    region = pya.Region()
    for figure in figures:
        if "rect" in figure:
            region.insert(pya.Box(*map(units, figure["rect"])))
            continue
        points = [pya.Point(units(x), units(y)) for x, y in figure["points"]]
        path = figure.get("path")
        if path:
            ends = {0: [0, 0], 4: path["extensions"]}.get(path["type"], [path["width"] / 2] * 2)
            region.insert(pya.Path(points, units(path["width"]), *map(units, ends), path["type"] == 1).polygon())
        else:
            region.insert(pya.Polygon(points))
    return region


def compare(what, theirs, ours, keys, verdict):
    for key in keys:
        verdict["compared"] += 1
        difference = theirs.get(key, pya.Region()) ^ ours.get(key, pya.Region())
        # Slanted edges may round to either side of a point of the fine grid.
        if not difference.sized(-2).is_empty():
            verdict["differing"].append("%s %s %s" % (what, key, difference.bbox()))


def verdict_on(folder):
    verdict = {"compared": 0, "differing": []}
    layout = read(folder + "/in.gds")
    copies = {name: read(folder + "/" + name) for name in ("copy.gds", "finer.gds")}
    readings = json.load(open(folder + "/flat.json"))
    for cell in layout.each_cell():
        theirs = regions(layout, cell.name)
        for name, copy in copies.items():
            ours = regions(copy, cell.name)
            compare("%s %s" % (name, cell.name), theirs, ours, {*theirs, *ours}, verdict)
        for reading, cells in readings.items():
            layers = cells[cell.name]
            ours = {key: region_of(figures) for key, figures in layers.items() if figures is not None}
            refused = {key for key in layers if key not in ours}
            compare("%s %s" % (reading, cell.name), theirs, ours, {*theirs, *ours} - refused, verdict)
    return verdict


print(json.dumps([verdict_on(folder) for folder in folders.split(",")]))
