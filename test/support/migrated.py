# KLayout's verdict on a migrated library, as JSON:
#   klayout -b -r migrated.py -rd original=GDS -rd stack=nangate45|asap7|demo -rd gds=GDS -rd cdl=CDL [-rd cut=CELL -rd to=GDS]
# `least` is the width and the space in nm, by default 24. With `sizes`, the transistors must be as large as the drawn ones.
# With `cut`, a wire of that cell is broken first, and the result is written to `to`.
import json

import pya

MOL = {
    "layers": dict(nwell=1, poly=7, active=11, CB=16, CA=17, V0=18, M1=19, M2=20, V1=21),
    "labels": (19, 251),
    "chains": [["diffusion", "CA", "V0", "M1", "V1", "M2"], ["poly", "CB", "V0"], ["CA", "CB"]],
}
DRAWN = [["diffusion", "contact", "M1", "V1", "M2"], ["poly", "contact"]]
STACKS = {
    "nangate45": {"layers": dict(active=1, nwell=3, poly=9, contact=10, M1=11, V1=12, M2=13), "labels": (11, 0), "chains": DRAWN},
    "demo": {"layers": dict(nwell=1, poly=7, active=11, contact=18, M1=19, V1=21, M2=20), "labels": (19, 251), "chains": DRAWN},
    "asap7": {
        "layers": dict(nwell=1, poly=7, cut=10, active=11, LIG=16, LISD=17, V0=18, M1=19, M2=20, V1=21, SDT=88),
        "labels": (19, 251),
        "chains": [["diffusion", "SDT", "LISD", "V0", "M1", "V1", "M2"], ["poly", "LIG", "V0"], ["LISD", "LIG"]],
    },
}
OUTLINE = (100, 0)
WIDTH_AND_SPACE = float(globals().get("least", 24)) / 1000


def read(path):
    layout = pya.Layout()
    layout.read(path)
    return layout


def region(cell, layer, datatype=0):
    found = pya.Region()
    found.insert(cell.begin_shapes_rec(cell.layout().layer(layer, datatype)))
    return found.merged()


def extract(cell, stack):
    drawn = {name: region(cell, layer) for name, layer in stack["layers"].items()}
    drawn["poly"] -= drawn.pop("cut", pya.Region())
    gates = drawn["active"] & drawn["poly"]
    regions = dict(drawn, diffusion=drawn["active"] - gates, PMOS=gates & drawn["nwell"], NMOS=gates - drawn["nwell"])
    flat = pya.Layout()
    flat.dbu = cell.layout().dbu
    top = flat.create_cell(cell.name)
    indices = {name: flat.layer() for name in regions}
    for name, shapes in regions.items():
        top.shapes(indices[name]).insert(shapes)
    labelled = {"labels": ("M1", stack["labels"]), "upper labels": ("M2", (stack["layers"]["M2"], 251))}
    for name, (_, number) in labelled.items():
        indices[name] = flat.layer()
        for shape in cell.shapes(cell.layout().layer(*number)).each(pya.Shapes.STexts):
            top.shapes(indices[name]).insert(shape.text)

    extractor = pya.LayoutToNetlist(pya.RecursiveShapeIterator(flat, top, []))
    layers = {name: extractor.make_polygon_layer(indices[name], name) for name in regions}
    for model in ["PMOS", "NMOS"]:
        terminals = {"SD": layers["diffusion"], "G": layers[model], "P": layers["poly"]}
        extractor.extract_devices(pya.DeviceExtractorMOS3Transistor(model), terminals)
    for chain in stack["chains"]:
        for name in chain:
            extractor.connect(layers[name])
        for a, b in zip(chain, chain[1:]):
            extractor.connect(layers[a], layers[b])
    for name, (metal, _) in labelled.items():
        extractor.connect(layers[metal], extractor.make_text_layer(indices[name], name))
    extractor.extract_netlist()
    circuit = extractor.netlist().circuit_by_name(cell.name)
    return described(circuit, [net for net in circuit.each_net() if net.name])


def described(circuit, pins):
    """The pins' names, and each transistor as model, nets and sizes."""
    names = {net.expanded_name(): net.name.upper() for net in pins}
    fingers = []
    for device in circuit.each_device():
        nets = [device.net_for_terminal(terminal).expanded_name() for terminal in "SGD"]
        nets = [names.get(net, f"inner {net}") for net in nets]
        fingers.append((device.device_class().name, nets, device.parameter("W"), device.parameter("L")))
    return sorted(net.name.upper() for net in pins), fingers


def netlist_of(pins, fingers, with_sizes):
    netlist, circuit = pya.Netlist(), pya.Circuit()
    circuit.name = "CELL"
    netlist.add(circuit)
    for model in ["PMOS", "NMOS"]:
        kind = pya.DeviceClassMOS3Transistor()
        kind.name = model
        netlist.add(kind)
    for name in pins:
        circuit.connect_pin(circuit.create_pin(name), circuit.create_net(name))
    for model, nets, width, length in fingers:
        device = circuit.create_device(netlist.device_class_by_name(model))
        for terminal, name in zip("SGD", nets):
            device.connect_terminal(terminal, circuit.net_by_name(name) or circuit.create_net(name))
        device.set_parameter("W", width if with_sizes else 1)
        device.set_parameter("L", length if with_sizes else 1)
    return netlist, circuit


def equal(a, b, with_sizes):
    # A pin in two parts is listed twice, and shorted ones have one joint name.
    if a[0] != b[0] or len(set(a[0])) != len(a[0]) or len(a[1]) != len(b[1]):
        return False
    (first, one), (second, other) = netlist_of(*a, with_sizes), netlist_of(*b, with_sizes)
    comparer = pya.NetlistComparer()
    # The names of inner nets mean nothing, and those of pins must hold.
    comparer.dont_consider_net_names = True
    for name in a[0]:
        comparer.same_nets(one, other, one.net_by_name(name), other.net_by_name(name), True)
    return comparer.compare(first, second)


def violations(cell):
    """Of the cell among its own mirror images, on all four sides."""
    box = region(cell, *OUTLINE).bbox()
    least = round(WIDTH_AND_SPACE / cell.layout().dbu)
    mirrors = [pya.Trans(pya.Trans.M90, 2 * x, 0) for x in (box.left, box.right)]
    mirrors += [pya.Trans(pya.Trans.M0, 0, 2 * y) for y in (box.bottom, box.top)]
    for name, layer in MOL["layers"].items():
        own = region(cell, layer)
        shapes = sum((own.transformed(mirror) for mirror in mirrors), own)
        if not own.width_check(least).is_empty():
            yield f"{name} width"
        if not shapes.space_check(least).is_empty():
            yield f"{name} space"


def break_wire(cell):
    """Takes a track's width out of the longest M1 wire, just past its first cut."""
    layout = cell.layout()
    inside = pya.Region(region(cell, *OUTLINE).bbox())
    cuts = region(cell, MOL["layers"]["V0"])
    m1 = region(cell, MOL["layers"]["M1"])
    wire = max(m1.inside(inside).interacting(cuts, 2).each(), key=lambda polygon: (polygon.area(), str(polygon)))
    first = min((cut.bbox() for cut in cuts.interacting(pya.Region(wire)).each()), key=lambda box: box.left)
    shapes = cell.shapes(layout.layer(MOL["layers"]["M1"], 0))
    shapes.clear()
    shapes.insert(m1 - pya.Region(first.moved(first.width(), 0)))


before, after = read(original), read(gds)
schematics = pya.Netlist()
schematics.read(cdl, pya.NetlistSpiceReader())
if "cut" in globals():
    break_wire(after.cell(cut))
    after.write(to)


def verdict(cell):
    circuit = extract(cell, MOL)
    schematic = schematics.circuit_by_name(cell.name.upper())
    listed = described(schematic, [schematic.net_for_pin(pin) for pin in schematic.each_pin()])
    old = before.cell(cell.name)
    return {
        "transistors": len(circuit[1]),
        "equalsOriginal": old and equal(extract(old, STACKS[stack]), circuit, "sizes" in globals()),
        "equalsCdl": equal(listed, circuit, True),
        "violations": list(violations(cell)),
    }


print(json.dumps({cell.name: verdict(cell) for cell in after.each_cell()}))
