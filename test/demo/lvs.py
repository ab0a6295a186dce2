# KLayout's verdict on each file of demo cells, as JSON: klayout -b -r lvs.py -rd gds=FILE,FILE -rd cdl=FILE
# The rules are restated here, and not read from the generator, so that a slip there shows.
import itertools
import json

import pya

LAYERS = {
    "nwell": (1, 0),
    "active": (11, 0),
    "poly": (7, 0),
    "contact": (18, 0),
    "M1": (19, 0),
    "V1": (21, 0),
    "M2": (20, 0),
    "outline": (100, 0),
}
LABELS = (19, 251)
WIDTH_AND_SPACE = {
    "active": (36, 48),
    "poly": (24, 24),
    "contact": (20, 28),
    "M1": (24, 24),
    "V1": (20, 36),
    "M2": (24, 24),
}
MIN_AREA = 1440
LINE_END_SPACE = 32

schematics = pya.Netlist()
schematics.read(cdl, pya.NetlistSpiceReader())


def regions_of(cell):
    return {name: pya.Region(cell.shapes(cell.layout().layer(*key))).merged() for name, key in LAYERS.items()}


def extract(cell):
    drawn = regions_of(cell)
    labels = [shape.text for shape in cell.shapes(cell.layout().layer(*LABELS)).each()]
    gates, diffusion = drawn["active"] & drawn["poly"], drawn["active"] - drawn["poly"]

    # Taps bias the wells from elsewhere in the row. A spot at each supply's label stands in for them.
    supplies = [pya.Box(t.x - 1, t.y - 1, t.x + 1, t.y + 1) for t in labels if t.string in ("VDD", "VSS")]
    regions = dict(
        drawn,
        substrate=drawn["outline"] - drawn["nwell"],
        pgate=gates & drawn["nwell"],
        ngate=gates - drawn["nwell"],
        pdiff=diffusion & drawn["nwell"],
        ndiff=diffusion - drawn["nwell"],
        bias=pya.Region([pya.Polygon(box) for box in supplies]),
    )
    flat = pya.Layout()
    flat.dbu = cell.layout().dbu
    top = flat.create_cell(cell.name)
    indices = {name: flat.layer() for name in [*regions, "labels"]}
    for name, region in regions.items():
        top.shapes(indices[name]).insert(region)
    for label in labels:
        top.shapes(indices["labels"]).insert(label)

    extractor = pya.LayoutToNetlist(pya.RecursiveShapeIterator(flat, top, []))
    layers = {name: extractor.make_polygon_layer(indices[name], name) for name in regions}
    for model, sd, gate, well in [("PMOS", "pdiff", "pgate", "nwell"), ("NMOS", "ndiff", "ngate", "substrate")]:
        terminals = {"SD": layers[sd], "G": layers[gate], "P": layers["poly"], "W": layers[well]}
        extractor.extract_devices(pya.DeviceExtractorMOS4Transistor(model), terminals)
    for chain in [
        ["pdiff", "contact", "M1", "V1", "M2"],
        ["ndiff", "contact", "poly"],
        ["nwell", "bias", "substrate"],
        ["bias", "M1"],
    ]:
        for name in chain:
            extractor.connect(layers[name])
        for a, b in zip(chain, chain[1:]):
            extractor.connect(layers[a], layers[b])
    extractor.connect(layers["M1"], extractor.make_text_layer(indices["labels"], "labels"))
    extractor.extract_netlist()
    netlist = extractor.netlist().dup()
    # make_top_level_pins() would pass over a net with no device, such as a filler's rail.
    circuit = netlist.circuit_by_name(cell.name)
    for net in circuit.each_net():
        if net.name:
            circuit.connect_pin(circuit.create_pin(net.name), net)
    return netlist


def compare(cell):
    netlist = extract(cell)
    circuit = netlist.circuit_by_name(cell.name)
    reference = schematics.dup()
    for name in [other.name for other in reference.each_circuit() if other.name != cell.name]:
        reference.remove(reference.circuit_by_name(name))
    schematic = reference.circuit_by_name(cell.name)

    pins = [sorted(pin.name() for pin in side.each_pin()) for side in (circuit, schematic)]
    equal = pins[0] == pins[1]
    if equal:
        # Left to itself, the comparer goes by topology alone, and would accept two pins with their labels swapped.
        comparer = pya.NetlistComparer()
        for name in pins[0]:
            comparer.same_nets(circuit, schematic, circuit.net_by_name(name), schematic.net_by_name(name), True)
        equal = comparer.compare(netlist, reference)
    return {"equal": equal, "transistors": len(list(circuit.each_device()))}


def violations(drawn):
    """The names of the rules that these layers break."""
    active, poly, contact, m1, v1, m2 = (drawn[name] for name in WIDTH_AND_SPACE)
    found = {
        "contact in M1": contact.sized(2) - m1,
        "contact in poly": contact.interacting(poly).sized(2) - poly,
        "contact in active": contact.not_interacting(poly).sized(8) - active,
        "poly contact to active": contact.interacting(poly).sized(16) & active,
        "active contact to poly": contact.not_interacting(poly).sized(24) & poly,
        "poly past active": (poly & active).sized(0, 24, 2) - poly,
        "V1 in M1": v1.sized(2) - m1,
        "V1 in M2": v1.sized(8, 2, 2) - m2,
        "M1 area": m1.with_area(0, MIN_AREA, False),
        "M2 area": m2.with_area(0, MIN_AREA, False),
        "M2 line end": m2.edges().with_length(24, False).extended_out(LINE_END_SPACE) & m2,
    }
    for name, (width, space) in WIDTH_AND_SPACE.items():
        found[f"{name} width"] = drawn[name].width_check(width)
        found[f"{name} space"] = drawn[name].space_check(space)
    return sorted(rule for rule, markers in found.items() if not markers.is_empty())


def abutments(cells):
    """Every side against every side, and every rail against its like, with one cell mirrored onto the other."""
    turns = {"left": pya.Trans.R0, "right": pya.Trans.M90, "bottom": pya.Trans.R0, "top": pya.Trans.M0}
    for sides, mirror in [(("left", "right"), pya.Trans.M90), (("bottom", "top"), pya.Trans.M0)]:
        edges = []
        for (name, drawn), side in itertools.product(cells.items(), sides):
            corner = drawn["outline"].bbox().transformed(turns[side]).p1
            move = pya.Trans(-corner.x, -corner.y) * turns[side]
            edges.append((name, side, {layer: drawn[layer].transformed(move) for layer in WIDTH_AND_SPACE}))
        for (a, a_side, near), (b, b_side, far) in itertools.combinations_with_replacement(edges, 2):
            if mirror == pya.Trans.M0 and a_side != b_side:
                continue
            both = {layer: near[layer] + far[layer].transformed(mirror) for layer in near}
            rules = violations(both)
            # Wires that touch across the seam break no spacing. Only rails may join: two at a side, else one.
            joined = near["M1"].count() + far["M1"].count() - both["M1"].merged().count()
            if joined != (1 if mirror == pya.Trans.M0 else 2):
                rules.append("M1 short")
            yield f"{a} {a_side}, {b} {b_side}", rules


def verdict_on(path):
    layout = pya.Layout()
    layout.read(path)
    cells = {cell.name: regions_of(cell) for cell in layout.each_cell()}
    pairs = dict(abutments(cells))
    return {
        "cells": {name: dict(compare(layout.cell(name)), violations=violations(cells[name])) for name in cells},
        "abutments": len(pairs),
        "abutmentViolations": {pair: rules for pair, rules in pairs.items() if rules},
    }


print(json.dumps([verdict_on(path) for path in gds.split(",")]))
