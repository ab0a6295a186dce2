# KLayout's verdict on a repaired library, from the imported and the exported GDSII alone:
#   klayout -b -r repaired.py -rd process=asap7 -rd before=CELLS.gds -rd after=out/cells.gds [-rd masks=3] [-rd text=1]
# It prints JSON, or with `text` a summary. The layers and rules are restated here, so that a slip in Sidewall shows.
import itertools
import json

import pya

DBU = 0.00005
MASKS = (101, 102, 103, 104)
TRIM = 112
MARKERS = 120

# `wiring` has the contact, pin, via and access layers: number, least width and least space, in nm. `chains` connect.
PROCESSES = {
    "asap7": {
        "devices": {"well": 1, "active": 11, "poly": 7, "gate cut": 10, "SDT": 88, "LISD": 17, "LIG": 16},
        "wiring": {"contact": (18, 18, 18), "pin": (19, 18, 18), "via": (21, 18, 18), "access": (20, 18, 18)},
        "chains": [["diffusion", "SDT", "LISD", "contact"], ["poly", "LIG", "contact"], ["LISD", "LIG"]],
        "sameMask": 37,
        "spacer": 18,
    },
    "nangate45": {
        "devices": {"well": 3, "active": 1, "poly": 9},
        "wiring": {"contact": (10, 65, 75), "pin": (11, 65, 65), "via": (12, 70, 80), "access": (13, 70, 70)},
        "chains": [["diffusion", "contact", "poly"]],
        "sameMask": 140,
        "spacer": 65,
    },
    "demo": {
        "devices": {"well": 1, "active": 11, "poly": 7},
        "wiring": {"contact": (18, 20, 28), "pin": (19, 24, 24), "via": (21, 20, 36), "access": (20, 24, 24)},
        "chains": [["diffusion", "contact", "poly"]],
        "sameMask": 49,
        "spacer": 24,
    },
}
RULES = PROCESSES[process]
NUMBERS = {**RULES["devices"], **{name: rule[0] for name, rule in RULES["wiring"].items()}}
MASK_COUNT = int(globals().get("masks", 2))


def units(nm):
    return round(nm / 1000 / DBU)


def place(box):
    return f"({box.center().x * DBU * 1000:g}, {box.center().y * DBU * 1000:g})"


def shapes(cell, layer, datatype=0, kind=pya.Region):
    layout = cell.layout()
    index = layout.find_layer(layer, datatype)
    found = kind() if index is None else kind(cell.begin_shapes_rec(index))
    return found.transformed(pya.ICplxTrans(layout.dbu / DBU))


def labels(cell, layer):
    datatypes = [info.datatype for info in cell.layout().layer_infos() if info.layer == layer]
    return [text for datatype in datatypes for text in shapes(cell, layer, datatype, pya.Texts).each()]


def gap_between(pair):
    """The box between two edges where they face each other, or else between their nearest ends."""
    a, b = pair.first.bbox(), pair.second.bbox()
    xs, ys = (max(a.left, b.left), min(a.right, b.right)), (max(a.bottom, b.bottom), min(a.top, b.top))
    return pya.Box(xs[0], ys[0], xs[1], ys[1]), xs[0] < xs[1] or ys[0] < ys[1]


def is_cut(pair, a, b, cuts):
    gap, is_facing = gap_between(pair)
    if is_facing:
        return (pya.Region(gap) - cuts - a - b).is_empty()
    # Where a feature goes on along the gap, these are not its corners, and a nearer pair of edges decides.
    if any((own & pya.Region(gap.enlarged(1, 1))).area() > 1 for own in (a, b)):
        return True
    return any(gap.inside(cut.bbox()) for cut in cuts.each())


def conflicts_on(mask, cuts):
    """The pairs of features that are too close, unless cuts fill every gap between them."""
    limit = units(RULES["sameMask"])
    count = 0
    for p, q in itertools.combinations(mask.merged().each(), 2):
        if p.bbox().enlarged(limit, limit).touches(q.bbox()):
            a, b = pya.Region(p), pya.Region(q)
            pairs = list(a.edges().separation_check(b.edges(), limit).each())
            count += bool(pairs) and (cuts.is_empty() or not all(is_cut(pair, a, b, cuts) for pair in pairs))
    return count


def coloring(cell):
    """The counts of the pin layer, and what is wrong with its masks, stitches and cuts."""
    drawn, cuts = shapes(cell, NUMBERS["pin"]), shapes(cell, NUMBERS["pin"], TRIM)
    masks = [shapes(cell, NUMBERS["pin"], datatype).merged() for datatype in MASKS]
    joints = [(a, b) for a, b in itertools.combinations(masks, 2) if not a.interacting(b).is_empty()]
    stitches = sum(((a & b).merged() for a, b in joints), pya.Region())
    butts = sum((a.edges().not_interacting(stitches).interacting(b) for a, b in joints), pya.Edges())
    found = {
        "masks differ from the drawn metal": sum(masks, pya.Region()) ^ drawn,
        "a mask too many": sum(masks[MASK_COUNT:], pya.Region()),
        "masks meet without a stitch": butts,
        "stitch overlap": stitches.width_check(units(RULES["spacer"] / 2)),
        "cut on metal": cuts & drawn,
        "cut width": cuts.width_check(units(RULES["spacer"])),
        "cut space": cuts.space_check(units(RULES["sameMask"])),
        "cut without a trim mask": cuts if MASK_COUNT > 2 else pya.Region(),
    }
    counts = {"conflicts": sum(conflicts_on(mask, cuts) for mask in masks), "cuts": cuts.count(), "stitches": stitches.count()}
    return counts, [f"{rule} at {place(where.bbox())}" for rule, where in found.items() if not where.is_empty()]


def extract(cell):
    """The netlist, and which diffusions, gates and labels are on each net."""
    drawn = {name: shapes(cell, number) for name, number in NUMBERS.items()}
    poly = drawn["poly"] - drawn.get("gate cut", pya.Region())
    gates, diffusion, well = drawn["active"] & poly, drawn["active"] - poly, drawn["well"]
    regions = dict(drawn, poly=poly, p=diffusion & well, n=diffusion - well, pgate=gates & well, ngate=gates - well)
    flat = pya.Layout()
    flat.dbu = DBU
    top = flat.create_cell("cell")
    indices = {name: flat.layer() for name in regions}
    for name, region in regions.items():
        top.shapes(indices[name]).insert(region)

    extractor = pya.LayoutToNetlist(pya.RecursiveShapeIterator(flat, top, []))
    layers = {name: extractor.make_polygon_layer(index, name) for name, index in indices.items()}
    for kind in "pn":
        terminals = {"SD": layers[kind], "G": layers[kind + "gate"], "P": layers["poly"]}
        extractor.extract_devices(pya.DeviceExtractorMOS3Transistor(kind.upper() + "MOS"), terminals)
    for kind, chain in itertools.product("pn", [*RULES["chains"], list(RULES["wiring"])]):
        steps = [layers[kind if name == "diffusion" else name] for name in chain]
        for step in steps:
            extractor.connect(step)
        for a, b in zip(steps, steps[1:]):
            extractor.connect(a, b)
    extractor.extract_netlist()

    def inside(polygon):
        return polygon.decompose_trapezoids()[0].bbox().center()

    points = [(name, inside(polygon)) for name in ("p", "n") for polygon in regions[name].merged().each()]
    points += [("poly", inside(polygon)) for polygon in gates.merged().each()]
    probes = [(f"{layer} {place(pya.Box(point, point))}", layer, point) for layer, point in points]
    probes += [(text.string, name, text.position()) for name in ("pin", "access") for text in labels(cell, NUMBERS[name])]
    nets = {}
    for name, layer, point in probes:
        net = extractor.probe_net(layers[layer], point)
        nets.setdefault(net.cluster_id if net else name, set()).add(name)
    return extractor.netlist().dup(), sorted(sorted(names) for names in nets.values())


def circuit_faults(old, new):
    (old_netlist, old_nets), (new_netlist, new_nets) = extract(old), extract(new)
    for netlist in (old_netlist, new_netlist):
        for circuit in netlist.each_circuit():
            circuit.purge_nets()
    differing = [net for net in new_nets if net not in old_nets] or [net for net in old_nets if net not in new_nets]
    faults = [f"circuit: the net of {', '.join(net[:4])} differs" for net in differing[:1]]
    if not pya.NetlistComparer().compare(old_netlist, new_netlist):
        faults.append("circuit: the netlists differ")
    return faults, sum(len(list(circuit.each_device())) for circuit in new_netlist.each_circuit())


def rule_markers(cell):
    drawn = {name: shapes(cell, NUMBERS[name]).merged() for name in RULES["wiring"]}
    found = {
        "contact without metal": drawn["contact"] - drawn["pin"],
        "via without metal": drawn["via"] - (drawn["pin"] & drawn["access"]),
    }
    for name, (_, width, space) in RULES["wiring"].items():
        found[f"{name} width"] = drawn[name].width_check(units(width)).polygons(1)
        found[f"{name} space"] = drawn[name].space_check(units(space)).polygons(1)
    return found


def rule_faults(old, new):
    given, found = rule_markers(old), rule_markers(new)
    outline = pya.Region(new.dbbox().to_itype(DBU)) - pya.Region(old.dbbox().to_itype(DBU))
    fresh = {"metal beyond the cell": outline, **{rule: markers - given[rule] for rule, markers in found.items()}}
    return [f"{rule} at {place(next(iter(where.each())).bbox())}" for rule, where in fresh.items() if not where.is_empty()]


def changed_layers(old, new):
    """All numbers on which shapes differ, but for the masks, cuts and markers; and those whose labels differ."""
    wiring = [NUMBERS[name] for name in RULES["wiring"]]
    keys = {(info.layer, info.datatype) for cell in (old, new) for info in cell.layout().layer_infos()}
    results = {(layer, datatype) for layer in wiring for datatype in (*MASKS, TRIM, MARKERS)}
    texts = lambda cell, key: sorted(str(text) for text in shapes(cell, *key, pya.Texts).each())
    relabelled = {key for key in keys if key[0] not in wiring and texts(old, key) != texts(new, key)}
    return relabelled | {key for key in keys - results if not (shapes(old, *key) ^ shapes(new, *key)).is_empty()}


def judge(old, new):
    counts, faults = coloring(new)
    changed = changed_layers(old, new)
    wiring = {(NUMBERS[name], 0) for name in RULES["wiring"]}
    faults += [f"layer {layer}/{datatype} has changed" for layer, datatype in sorted(changed - wiring)]
    if changed:
        differences, counts["transistors"] = circuit_faults(old, new)
        faults += differences + rule_faults(old, new)
    return dict(counts, changed=bool(changed), faults=faults)


def read(paths):
    layout = pya.Layout()
    for path in paths.split("|"):
        layout.read(path)
    return layout


imported, exported = read(before), read(after)
missing = {"conflicts": 0, "cuts": 0, "stitches": 0, "changed": True, "faults": ["it is not in the export"]}
cells = {
    cell.name: judge(cell, exported.cell(cell.name)) if exported.has_cell(cell.name) else missing
    for cell in imported.each_cell()
}
verdict = {
    **{key: sum(cell[key] for cell in cells.values()) for key in ("conflicts", "cuts", "stitches", "changed")},
    "conflictFree": sum(cell["conflicts"] == 0 for cell in cells.values()),
    "faults": [f"{name}: {fault}" for name, cell in cells.items() for fault in cell["faults"]],
}
if "text" in globals():
    print("{conflicts} conflicts, {cuts} cuts, {stitches} stitches; {changed} cells changed".format(**verdict))
    print(f"{verdict['conflictFree']} of {len(cells)} cells have no conflict; {len(verdict['faults'])} faults")
    print(*[f"{name}:{cell['conflicts']}" for name, cell in cells.items() if cell["conflicts"]])
    print(*verdict["faults"], sep="\n")
else:
    print(json.dumps(dict(verdict, cells=cells)))
