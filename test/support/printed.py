# KLayout's own verdict on the masks that `flow` has written. It shares nothing with Sidewall, and prints JSON.
#
#   klayout -b -r printed.py -rd out=DIR
#
# For each layer it makes the metal from the masks alone, and compares that with the layer of design/design.gds, which
# routed.py compares with the DEF. Of the reports it reads only the sizes of each process. Each figure is to be 0.
import json
import os

import pya

TARGET, MASKS, SHOTS, CORE, TRIM, OUTLINE = 100, (101, 102, 103, 104), 110, 111, 112, 130
DBU = 0.00025


def read_json(*path):
    with open(os.path.join(out, *path)) as file:
        return json.load(file)


def units(nm):
    return round(nm / 1000 / DBU)


def reader(*path):
    layout = pya.Layout()
    layout.read(os.path.join(out, *path))
    scale = pya.ICplxTrans(layout.dbu / DBU)

    def region(layer, datatype):
        flat = pya.Region()
        flat.insert(layout.top_cell().begin_shapes_rec(layout.layer(layer, datatype)), scale)
        return flat.merged()

    return region


def too_narrow(region, nm):
    return region.width_check(units(nm), False, pya.Metrics.Euclidian).count()


def too_close(region, nm):
    return region.space_check(units(nm), False, pya.Metrics.Euclidian).count()


def close_features(region, nm):
    return region.isolated_check(units(nm), False, pya.Metrics.Euclidian, None, None, None, False).count()


def close_centres(region, nm):
    reach, squares, found = units(nm), {}, 0
    for centre in (polygon.bbox().center() for polygon in region.each()):
        x, y = centre.x // reach, centre.y // reach
        near = (other for dx in (-1, 0, 1) for dy in (-1, 0, 1) for other in squares.get((x + dx, y + dy), []))
        found += sum(centre.sq_distance(other) < reach**2 for other in near)
        squares.setdefault((x, y), []).append(centre)
    return found


def exposures(on, count, close):
    masks = [on(datatype) for datatype in MASKS[:count]]
    return sum(masks, pya.Region()), {"tooClose": sum(close(mask) for mask in masks)}


def self_aligned(on, sizes):
    core, trim = on(CORE), on(TRIM)
    mandrel = core.sized(-units(sizes["etchBias"]))
    field = pya.Region((on(0) + on(OUTLINE)).bbox()).sized(units(sizes["margin"]))
    metal = field - (mandrel.sized(units(sizes["spacer"])) - mandrel) - trim - on(SHOTS)
    return metal, {
        "coreWidth": too_narrow(core, sizes["coreWidth"]),
        "coreSpace": too_close(core, sizes["coreSpace"]),
        "trimWidth": too_narrow(trim, sizes["trimWidth"]),
        "trimSpace": too_close(trim, sizes["trimSpace"]),
    }


deck, design = read_json("design", "rules.json"), reader("design", "design.gds")
drawn_on = {own["name"]: own["drawn"] for own in read_json("design", "report.json")["layers"]}
verdict = {}
for own in read_json("report.json")["layers"]:
    if "folder" not in own:
        continue
    report, region = read_json(own["folder"], "report.json"), reader(own["folder"], "masks.gds")
    sizes = {rule["name"]: rule["value"] for rule in report["rules"]}
    number = int(report["gdsLayer"].split("/")[0])
    on = lambda datatype: region(number, datatype)
    if report["process"] == "sadp":
        metal, figures = self_aligned(on, sizes)
    elif own["process"] != "lele":
        raise ValueError(f"{own['layer']}: {own['process']} is not simulated here")
    elif own["kind"] == "via":
        metal, figures = exposures(on, 2, lambda mask: close_centres(mask, deck["via"]["sameMaskDistance"]))
    else:
        spacing = deck["pins"]["sameMaskSpacing"]
        metal, figures = exposures(on, deck["pins"].get("masks", 2), lambda mask: close_features(mask, spacing))
    wanted = design(*map(int, drawn_on[own["layer"]].split("/")))
    verdict[own["layer"]] = {
        "empty": int(wanted.is_empty()),
        "lost": (wanted - metal).count(),
        "extra": (metal - wanted).count(),
        **figures,
    }
print(json.dumps(verdict))
