# KLayout's own verdict on a routed design. It shares nothing with Sidewall, and prints JSON with lengths in nm.
#
#   klayout -b -r routed.py -rd out=DIR
#
# DIR has tech.lef, cells.lef, design.def and rules.json, and may have design.gds with layers.map. Each can be named
# instead, as lef (joined by commas), design, rules, gds and layer_map. The rules are spelt out, as Sidewall writes them.
# The patterning rules are those of the method that the DEF records, unless process or method names another. process=none
# leaves them out. `figures` has some of the method's, over all its layers.
#
# `faults` and `given` count by "rule layer". Given are those to which the routed wiring adds nothing, unless they are line
# ends of two cells. `examples` has a few `places` of each. A block's obstructions are taken for metal.
import bisect
import gzip
import json
import os
import re
import tempfile
from collections import Counter, defaultdict

import pya

PER_NM = 4
EXAMPLES = int(globals().get("places", 5))
MASKS = (1, 2, 3)
LELE = ("shadows", "double-vias", "doppler")


def file_of(variable, name):
    if variable in globals():
        return globals()[variable]
    path = os.path.join(globals().get("out", ""), name)
    return path if "out" in globals() and os.path.exists(path) else None


def text_of(path):
    with (gzip.open if path.endswith(".gz") else open)(path, "rt") as file:
        return re.sub(r"(^|\s)#.*", "", file.read())


def units(nm):
    return round(nm * PER_NM)


counts = {"faults": Counter(), "given": Counter()}
examples, figures = defaultdict(list), Counter()


def report(rule, layer, place, is_given=False):
    kind, key = "given" if is_given else "faults", f"{rule} {layer}".strip()
    counts[kind][key] += 1
    if counts[kind][key] <= EXAMPLES:
        if isinstance(place, pya.Box):
            place = [side / PER_NM for side in (place.left, place.bottom, place.right, place.top)]
        examples[f"{kind}: {key}"].append(place)


# The few statements that KLayout's reader does not hand on.


def read_layers(text):
    """The routing and cut layers from the bottom up, with their least width, spacing and area."""
    layers = {}
    for name, body in re.findall(r"\bLAYER\s+(\S+)\s+(?!;)(.*?)\bEND\s+\1(?!\S)", text, re.S):
        unquoted = ";" + re.sub(r'(?s)".*?"', "", body)

        def number(*patterns, within=unquoted):
            found = (re.search(pattern, within) for pattern in patterns)
            return next((float(match.group(1)) * 1000 for match in found if match), 0)

        kind = re.search(r"TYPE\s+(ROUTING|CUT)", unquoted)
        if kind:
            layers[name] = {
                "is_cut": kind.group(1) == "CUT",
                "width": units(number(r";\s*MINWIDTH\s+([\d.]+)\s*;", r";\s*WIDTH\s+([\d.]+)\s*;")),
                "spacing": units(
                    number(r";\s*SPACING\s+([\d.]+)\s*;", r"PARALLELRUNLENGTH[\d.\s]+WIDTH\s+[\d.]+\s+([\d.]+)")
                    or number(r"SPACINGTABLE\s+DEFAULT\s+([\d.]+)", within=body)
                ),
                "same_mask": units(number(r"SPACING\s+([\d.]+)\s+SAMEMASK", within=body)),
                "area": round(number(r";\s*AREA\s+([\d.]+)\s*;") * 1000 * PER_NM**2),
            }
    return layers


def section(text, keyword):
    match = re.search(rf"(?ms)^\s*{keyword}\s+\d+\s*;(.*?)^\s*END\s+{keyword}\b", text)
    return match.span(1) if match else (0, 0)


def items(text, keyword):
    """The name and the other words of each item."""
    start, end = section(text, keyword)
    return [(plain(words[1]), words[2:]) for words in map(str.split, text[start:end].split(";")) if words]


def plain(name):
    return name.replace("\\", "")


def connections(words):
    found, i = [], 0
    while i < len(words) and words[i] == "(":
        found.append((plain(words[i + 1]), plain(words[i + 2])))
        i = words.index(")", i) + 1
    return found


def paths(words, scale, via_layers):
    """Yields each segment and each via as (layer, from, to, is_fixed), a via's `to` being None."""
    i, layer, point, is_fixed = 0, None, None, False
    while i < len(words):
        word = words[i]
        i += 1
        if word in ("ROUTED", "FIXED", "COVER", "NOSHIELD", "NEW"):
            is_fixed = is_fixed if word == "NEW" else word in ("FIXED", "COVER")
            layer, point = words[i], None
            i += 1
        elif word == "+":
            layer = None
        elif layer is None:
            continue
        elif word == "(":
            at = tuple(point[k] if words[i + k] == "*" else round(float(words[i + k]) * scale) for k in (0, 1))
            if point and words[i - 2] != "VIRTUAL":
                yield layer, point, at, is_fixed
            point, i = at, words.index(")", i) + 1
        elif word == "RECT":
            i = words.index(")", i) + 1
        elif word in ("MASK", "TAPERRULE", "STYLE"):
            i += 1
        elif word in via_layers:
            yield layer, point, None, is_fixed
            layer = next((other for other in via_layers[word] if other != layer), layer)


def read_via_layers(lef_text, def_text, layers):
    bodies = [(name, body.split()) for name, body in re.findall(r"(?s)\bVIA\s+(\S+)\s+(?!;)(.*?)\bEND\s+\1(?!\S)", lef_text)]
    metals = [name for name, layer in layers.items() if not layer["is_cut"]]
    return {name: [metal for metal in metals if metal in words] for name, words in bodies + items(def_text, "VIAS")}


def read_patterning(text, process, method):
    best = {"sadp": "one-way", "saqp": "directed", "lele": "doppler", "none": None}
    record = re.search(r'DESIGN\s+sidewallPatterning\s+STRING\s+"(\S+) (\S+)"', text)
    if record and process in (None, record.group(1)) and method in (None, record.group(2)):
        return record.groups()
    process = process or ("saqp" if method == "directed" else "lele" if method in LELE else "sadp")
    return process, method or best[process]


def read_tracks(text, scale, layer, direction, only_step=None):
    """The mask of each track by its position, or 0."""
    tracks = {}
    pattern = rf"TRACKS\s+{'Y' if direction == 'horizontal' else 'X'}\s+(\S+)\s+DO\s+(\d+)\s+STEP\s+(\S+)([^;]*)"
    for start, count, step, rest in re.findall(pattern, text):
        mask = re.search(r"MASK\s+(\d)", rest)
        for i in range(int(count) if layer in rest.split() and only_step in (None, round(float(step) * scale)) else 0):
            own = mask and 1 + (int(mask.group(1)) - 1 + (0 if "SAMEMASK" in rest else i)) % 2
            position = round((float(start) + i * float(step)) * scale)
            tracks[position] = tracks.get(position) or own or 0
    return tracks


# The geometry, as KLayout reads it.


class Design:
    def __init__(self, path, lef_files):
        options = pya.LoadLayoutOptions()
        config = options.lefdef_config
        config.lef_files, config.read_lef_with_def = [os.path.abspath(file) for file in lef_files], False
        config.macro_resolution_mode, config.dbu = 1, 0.001 / PER_NM
        config.produce_blockages = False
        config.net_property_name, config.instance_property_name, config.pin_property_name = None, "name", "name"
        # Layers with one datatype are read as one, whatever their names.
        for i, kind in enumerate(("routing", "special_routing", "via_geometry", "pins", "lef_pins", "fills")):
            setattr(config, f"{kind}_suffix_str", f"'.{kind}'" + "".join(f",{mask}:'.{kind}.{mask}'" for mask in MASKS))
            setattr(config, f"{kind}_datatype_str", f"{100 + 10 * i}" + "".join(f",{mask}:{100 + 10 * i + mask}" for mask in MASKS))
        self.layout = pya.Layout()
        self.layout.read(path, options)
        self.top = self.layout.cell(design_name)

    def indexes(self, layer, mask=None):
        names = {index: self.layout.get_info(index).name.split(".") for index in self.layout.layer_indexes()}
        return [index for index, parts in names.items() if parts[0] == layer and mask in (None, parts[-1])]

    def region(self, layer, mask=None, cell=None, without=()):
        return flat(cell or self.top, self.indexes(layer, mask and str(mask)), without)


def flat(cell, indexes, without=()):
    """Merged, and without the cells of these names."""
    region = pya.Region()
    for index in indexes:
        iterator = cell.begin_shapes_rec(index)
        iterator.unselect_cells([other.cell_index() for other in cell.layout().each_cell() if other.name in without])
        region.insert(iterator)
    # Shapes with different properties are not merged.
    region.remove_properties()
    return region.merged()


def extracted(regions):
    """A function that gives the cluster of the metal at a point."""
    nets = pya.LayoutToNetlist("top", 0.001 / PER_NM)
    for name, region in regions.items():
        nets.register(region, name)
        nets.connect(region)
    stack = list(regions.values())
    for below, above in zip(stack, stack[1:]):
        nets.connect(below, above)
    nets.extract_netlist()

    def cluster_at(layer, point):
        net = nets.probe_net(regions[layer], point)
        return net and net.cluster_id

    return cluster_at


def probes_in(design, cell):
    """The name, the layer and a point of each of a cell's own shapes. An obstruction has no name."""
    for layer in layers:
        for index in design.indexes(layer):
            for shape in cell.shapes(index).each():
                if shape.polygon:
                    name = shape.property("name")
                    yield name and plain(name), layer, next(shape.polygon.each_point_hull())


def islands_of(design, master):
    """The pins, a layer and a point of each net of a master."""
    cluster_at = extracted({layer: design.region(layer, cell=master) for layer in layers})
    islands = {}
    for pin, layer, point in probes_in(design, master):
        islands.setdefault(cluster_at(layer, point), (set(), layer, point))[0].update([pin] if pin else [])
    return list(islands.values())


# Opens and shorts.


class Sets(dict):
    """A union-find that knows whether two members are of one colour."""

    def find(self, item):
        trail, parity = [], 0
        while item in self:
            trail.append((item, parity))
            item, step = self[item]
            parity ^= step
        for member, before in trail:
            self[member] = (item, parity ^ before)
        return item, parity

    def join(self, a, b, differ=0):
        """False if that contradicts what is known."""
        (p, x), (q, y) = self.find(a), self.find(b)
        if p != q:
            self[p] = (q, x ^ y ^ differ)
        return p != q or x ^ y == differ


def check_nets(design, cluster_at, nets, wiring):
    special = items(def_text, "SPECIALNETS")
    supplies = {name for name, words in special if "SIGNAL" not in words and "CLOCK" not in words}
    net_of = {pin: name for name, words in special + nets for pin in connections(words)}
    supply_pins = set(re.findall(r"(?s)\bPIN\s+(\S+)\s(?:(?!\bEND\b|\bPIN\b).)*?USE\s+(?:POWER|GROUND)", lef_text))
    owners, parts, joined, on_rails = defaultdict(set), defaultdict(set), Sets(), set()

    def note(net, cluster):
        owners[cluster].add(net)
        parts[net].add(cluster)

    masters = {}
    for instance in design.top.each_inst():
        name = instance.property("name")
        if name is None:
            continue
        name, first = plain(name), {}
        if instance.cell_index not in masters:
            masters[instance.cell_index] = islands_of(design, instance.cell)
        for pins, layer, point in masters[instance.cell_index]:
            cluster = cluster_at(layer, instance.trans * point)
            for pin in pins:
                net = net_of.get((name, pin)) or net_of.get(("*", pin)) or (pin if pin in supplies else None)
                if pin in supply_pins:
                    on_rails.add(cluster)
                # The ports of a pin meet under the metal.
                else:
                    joined.join(first.setdefault(pin, cluster), cluster)
                if net or pin not in supply_pins:
                    note(net or f"pin {pin} of {name}", cluster)
            if not pins:
                owners[cluster].add(f"an obstruction of {name}")
    port_nets = {name: plain(words[words.index("NET") + 1]) for name, words in items(def_text, "PINS")}
    for port, layer, point in probes_in(design, design.top):
        # KLayout names a port's shapes by the port or by its net.
        if port:
            note(net_of.get(("PIN", port)) or port_nets.get(port, port), cluster_at(layer, point))
    for name, words in special:
        for layer, x, y in re.findall(r"(?:ROUTED|FIXED|COVER|NEW) (\S+) \d+ [^(]*\( (-?\d+) (-?\d+)", " ".join(words)):
            cluster = cluster_at(layer, pya.Point(round(int(x) * scale), round(int(y) * scale)))
            if cluster:
                note(name, cluster)
                on_rails.add(cluster)
    for name, drawn in wiring.items():
        for layer, point in {(layer, point) for layer, point, _, _ in drawn}:
            note(name, cluster_at(layer, pya.Point(*point)))

    for cluster, names in owners.items():
        # Some masters draw the lower layers of a rail as an obstruction.
        if cluster in on_rails:
            names = {name for name in names if not name.startswith("an obstruction")}
        if len(names) > 1 or (cluster in on_rails and names - supplies - {name for name, _ in special}):
            report("short", "", sorted(names)[:6])
    for name, _ in nets:
        roots = {joined.find(cluster)[0] for cluster in parts[name]}
        if roots - on_rails if name in supplies else len(roots) > 1:
            report("open", "", name)


# Width, spacing and area.


def check_sizes(name, layer, metal, added):
    def report_all(rule, places):
        places.merged_semantics = False
        for is_given, some in ((False, places.interacting(added)), (True, places.not_interacting(added))):
            for polygon in some.each():
                report(rule, name, polygon.bbox(), is_given)

    report_all("width", metal.width_check(layer["width"]).polygons(1))
    report_all("spacing", metal.space_check(layer["spacing"]).polygons(1))
    if layer["area"] and not layer["is_cut"]:
        report_all("area", metal.with_area(0, layer["area"], False))


# The patterned layers. Vertical ones are mirrored about the diagonal, so that x runs along the tracks.


def wire_in(polygon, order, width):
    """The track whose wire runs through a polygon from end to end, with no more than pads beside it."""
    box = polygon.bbox()
    middle = (box.bottom + box.top) // 2
    if polygon.is_box():
        return middle
    for track in [middle, *order[bisect.bisect(order, box.bottom) : bisect.bisect(order, box.top)]]:
        band = pya.Region(pya.Box(box.left, track - width // 2, box.right, track + width // 2))
        if (band - pya.Region(polygon)).is_empty():
            return track
    return None


def check_patterned(rules, whole, given, masks, wiring):
    name, width, pitch = rules["layer"], units(rules["width"]), units(rules["pitch"])
    turn = pya.Trans.R0 if rules["direction"] == "horizontal" else pya.Trans.M45
    across = 1 if rules["direction"] == "horizontal" else 0
    tracks = read_tracks(def_text, scale, name, rules["direction"])
    whole, given, masks = whole.transformed(turn), given.transformed(turn), [mask.transformed(turn) for mask in masks]
    added = whole - given

    def fault(rule, box, is_given=False):
        report(rule, name, box.transformed(turn), is_given)

    for layer, a, b, is_fixed in (step for drawn in wiring.values() for step in drawn):
        if layer == name and b and (a[across] != b[across] or (tracks and a[across] not in tracks)):
            report("direction" if a[across] != b[across] else "track", name, pya.Box(*a, *b), is_fixed)

    obstacles, given_ends = pya.Region(), set()
    for polygon in given.each():
        box = polygon.bbox()
        track = (box.bottom + box.top) // 2
        if polygon.is_box() and box.height() == width and (not tracks or track in tracks):
            given_ends |= {(track, 0, box.left), (track, 1, box.right)}
        else:
            obstacles.insert(polygon)

    # By track, the ends of each wire. One that runs into an obstacle is no line end.
    wires, buried, bands = defaultdict(list), set(), pya.Region()
    pieces, order = whole - obstacles, sorted(tracks)
    for is_on_obstacle, some in ((False, pieces.not_interacting(obstacles)), (True, pieces.interacting(obstacles))):
        for polygon in some.each():
            box = polygon.bbox()
            track = wire_in(polygon, order, width) if width <= box.height() <= 2 * pitch else None
            if track is None or (tracks and track not in tracks):
                if not is_on_obstacle:
                    fault("shape", box)
                continue
            band = pya.Box(box.left, track - width // 2, box.right, track + width // 2)
            wires[track].append((box.left, box.right))
            if is_on_obstacle:
                for side, x in enumerate((box.left - 1, box.right)):
                    if not obstacles.overlapping(pya.Region(pya.Box(x, band.bottom, x + 1, band.top))).is_empty():
                        buried.add((track, side, x + 1 - side))
                continue
            bands.insert(band)
            if box.width() < units(rules["minLength"]):
                fault("minLength", box, {(track, 0, box.left), (track, 1, box.right)} <= given_ends)

    for is_given, some in ((False, bands - given), (True, bands & given)):
        for pair in some.separation_check(obstacles, pitch - width).each():
            fault("obstacle", pair.bbox(), is_given)
    for rule, p, q in line_end_faults(wires, rules):
        box = pya.Box(p[2], p[0], q[2], q[0])
        if p not in buried and q not in buried:
            fault(rule, box, p in given_ends and q in given_ends and not is_between_cells(name, box.transformed(turn)))
    check_track_masks(tracks or dict.fromkeys(wires, 0), wires, masks, added, obstacles, pitch, fault)


def line_end_faults(wires, rules):
    """Yields a rule and two ends, each as (track, side, position)."""
    on_track, overlap, space, offset, pitch = (
        units(rules[key]) for key in ("onTrackSpace", "offTrackOverlap", "offTrackSpace", "offTrackOffset", "pitch")
    )
    ends = {track: [sorted(side) for side in zip(*own)] for track, own in wires.items()}
    order = sorted(wires)

    def within(track, side, low, high):
        positions = ends[track][side]
        return [(track, side, x) for x in positions[bisect.bisect_right(positions, low) : bisect.bisect_left(positions, high)]]

    for i, track in enumerate(order):
        neighbours = [other for other in order[max(0, i - 1) : i + 2] if 0 < abs(other - track) <= pitch]
        for x in ends[track][1]:
            for end in within(track, 0, x, x + on_track):
                yield "onTrackSpace", (track, 1, x), end
            for end in (end for other in neighbours for end in within(other, 0, x - overlap, x + space)):
                yield "offTrackOverlap" if end[2] < x else "offTrackSpace", (track, 1, x), end
        for other, side in ((other, side) for other in neighbours if other > track for side in (0, 1)):
            for x in ends[track][side]:
                for end in within(other, side, x - offset, x + offset):
                    if end[2] != x:
                        yield "offTrackOffset", (track, side, x), end


def is_between_cells(layer, box):
    """Whether only cells have metal at two ends, and no one of them holds both."""
    for index in bare.indexes(layer):
        if any(True for _ in bare.top.shapes(index).each_touching(box)):
            return False
    near = list(bare.top.each_touching_inst(box))
    return all(instance.property("name") is not None and not box.inside(instance.bbox()) for instance in near)


def check_track_masks(tracks, wires, masks, added, obstacles, pitch, fault):
    for polygon in (added - masks[0] - masks[1]).each():
        fault("uncolored", polygon.bbox())
    for polygon in (masks[0] & masks[1]).each():
        fault("stitch", polygon.bbox())
    order, extent = sorted(tracks), (added + masks[0] + masks[1]).bbox()

    def misplaced(wanted):
        lines = [pya.Region(), pya.Region()]
        for track in order:
            if wanted[track] and not extent.empty():
                lines[wanted[track] - 1].insert(pya.Box(extent.left, track - 1, extent.right, track + 1))
        # A given shape that is no wire, such as the pad of a power via, lies across tracks of both masks.
        return [polygon.bbox() for polygon in ((masks[0] & lines[1]) + (masks[1] & lines[0]) - obstacles).each()]

    by_turns = [{track: 1 + (i + first) % 2 for i, track in enumerate(order)} for first in (0, 1)]
    for box in min(map(misplaced, [tracks] if any(tracks.values()) else by_turns), key=len):
        fault("mask", box)
    for a, b in zip(order, order[1:]):
        if b - a <= pitch and tracks[a] and tracks[a] == tracks[b] and a in wires and b in wires:
            fault("mask", pya.Box(extent.left, a, extent.right, b))


# The other methods. Axis 0 is x, and a wire "along" it is horizontal.


def opened(region, dx, dy):
    """What of a region can hold a box of this size."""
    dx, dy = (dx - 1) // 2, (dy - 1) // 2
    return region.sized(-dx, -dy, 2).sized(dx, dy, 2)


def boxes_of(region):
    return [polygon.bbox() for polygon in region.each()]


class MethodLayer:
    def __init__(self, rules):
        self.rules, self.name = rules, rules["layer"]
        self.width, self.pitch = units(rules["width"]), units(rules["pitch"])
        usual = min(max(self.pitch, units(deck["pins"]["sameMaskSpacing"])), 2 * self.pitch - self.width)
        self.same_mask = max(units(rules.get("sameMaskSpacing", 0)) or usual, layers[self.name]["same_mask"])
        self.along = int(rules["direction"] == "vertical")
        # The positions of the lines on each axis.
        self.lines = [
            sorted(read_tracks(def_text, scale, self.name, direction, None if direction == rules["direction"] else self.pitch))
            for direction in ("vertical", "horizontal")
        ]
        self.index = [{position: i for i, position in enumerate(lines)} for lines in self.lines]
        self.whole, self.given = metal[self.name], bare.region(self.name)
        self.added = self.whole - self.given
        self.labels = [routed.region(self.name, mask) for mask in MASKS]
        # Given wires, by the parity of their tracks.
        self.given_wires = [pya.Region(), pya.Region()]
        for polygon in self.given.each():
            box = polygon.bbox()
            breadth, middle = (box.width(), box.center().x) if self.along else (box.height(), box.center().y)
            if polygon.is_box() and breadth == self.width and middle in self.index[1 - self.along]:
                self.given_wires[self.index[1 - self.along][middle] % 2].insert(box)
        self.fixed = pya.Region()
        for layer, a, b, is_fixed in (step for drawn in wiring.values() for step in drawn):
            if layer == self.name and b and is_fixed:
                self.fixed.insert(pya.Box(*a, *b).enlarged(self.width // 2, self.width // 2))
        self.obstacles = (self.given - self.given_wires[0] - self.given_wires[1]).not_inside(self.fixed)

    def fault(self, rule, box, blamed=None):
        """It is given if it touches none of the `blamed` metal, which by default is what the router has added."""
        if blamed is None:
            blamed = self.added
        report(rule, self.name, box, blamed.interacting(pya.Region(box.enlarged(1, 1))).is_empty())

    def faults(self, rule, places, blamed=None):
        """Of a region, or of the edge pairs of a check."""
        if isinstance(places, pya.EdgePairs):
            places = places.polygons(1)
        blamed = self.added if blamed is None else blamed
        for is_given, some in ((False, places.interacting(blamed)), (True, places.not_interacting(blamed))):
            for box in boxes_of(some):
                report(rule, self.name, box, is_given)

    def square(self, x, y):
        return pya.Box(self.lines[0][x], self.lines[1][y], self.lines[0][x], self.lines[1][y]).enlarged(self.width // 2, self.width // 2)

    def runs(self, region, along):
        """By the position of their line, the ends of the wires along an axis. A lone square counts as on its track."""
        turn = pya.Trans.M45 if along else pya.Trans.R0
        turned, bands, found = region.transformed(turn), pya.Region(), defaultdict(list)
        extent, half = turned.bbox(), self.width // 2
        for position in [] if extent.empty() else self.lines[1 - along]:
            bands.insert(pya.Box(extent.left, position - half, extent.right, position + half))
        wires = opened(turned & bands, self.width + 1, self.width)
        if along == self.along:
            wires += turned.with_area(self.width**2, False).inside(bands)
        for box in boxes_of(wires):
            found[box.center().y].append((box.left, box.right))
        return {position: sorted(own) for position, own in found.items()}

    def cells(self, runs, along, reach):
        """The points that the runs have metal on, or metal within `reach` of."""
        crossing, margin = self.lines[along], self.width // 2 + reach
        for position, own in runs.items():
            line = self.index[1 - along][position]
            for low, high in own:
                for i in range(bisect.bisect_right(crossing, low - margin), bisect.bisect_left(crossing, high + margin)):
                    yield (line, i) if along else (i, line)


def check_method(layer):
    kinds = {"panels": 1, "directed": 3}.get(method, 2)
    layer.faults("uncolored", layer.added - layer.labels[0] - layer.labels[1] - layer.labels[2])
    for region in layer.labels[kinds:]:
        layer.faults("mask", region if kinds == 2 else region & layer.added)
    for name, a, b, is_fixed in (step for drawn in wiring.values() for step in drawn):
        if process != "lele" and name == layer.name and b and a != b:
            if not any(a[axis] == b[axis] and a[axis] in layer.index[axis] for axis in (0, 1)):
                report("track", name, pya.Box(*a, *b), is_fixed)
    (check_two_masks if kinds == 2 else check_spacer_metal)(layer)
    if in_gds and process != "lele":
        check_print(layer, *(in_gds(layer.name, purpose) for purpose in ("core", "trim", "dummy")))


def check_print(layer, core, trim, dummy):
    """The process, simulated on the GDSII's masks, must give back the wires. What is no wire on a line is `leftOut`."""
    wire, space = layer.width, layer.pitch - layer.width

    def spacer_on(region, thickness):
        return region.sized(thickness) - region

    if method == "panels":
        printed = spacer_on(core if process == "sadp" else spacer_on(core, space), wire) - trim
    else:
        field = pya.Region(die + layer.whole.bbox())
        printed = field - spacer_on(spacer_on(core, wire) if method == "directed" else core, space) - trim
    standing = dummy if method in ("directed", "two-color") else pya.Region()
    lost, extra = (layer.whole + standing - printed).merged(), (printed - layer.whole - standing).merged()
    wanted = standing.dup()
    if method in ("planning", "friendly"):
        wanted += layer.labels[0] + layer.labels[1] + layer.given_wires[0] + layer.given_wires[1]
        # A real spacer is round at the corners of its mandrel.
        near = lost.separation_check(core, space).polygons(1)
        lost = lost.overlapping(trim) | lost.interacting(near) | lost.interacting(core)
    else:
        for along in (0, 1):
            for position, own in layer.runs(layer.whole - layer.obstacles, along).items():
                for low, high in own:
                    wanted.insert(end_box(layer, along, position, low, high - low))
    if method == "two-color":
        # Whole cells print, so a given wire that ends between two grows to the next.
        grown = extra.with_bbox_max(0, layer.pitch, False).interacting(layer.given)
        extra -= grown.interacting((layer.whole + standing).merged(), 1, 1)
    for rule, places in (("missing", lost & wanted), ("extra", extra), ("dummy", standing.interacting(layer.whole))):
        for box in boxes_of(places):
            report(f"print.{rule}", layer.name, box)
    figures["leftOut"] += (lost - wanted).count()


def check_two_masks(layer):
    masks, blamed = [region.dup() for region in layer.labels[:2]], layer.added.dup()
    stated = bare.region(layer.name, 1) + bare.region(layer.name, 2)
    for parity, wires in enumerate(layer.given_wires):
        wires = wires.not_interacting(stated)
        touched = [wires.interacting(region) for region in layer.labels[:2]]
        for polygon in (touched[0] & touched[1]).each():
            one = pya.Region(polygon)
            touched[int((one & layer.labels[0]).area() >= (one & layer.labels[1]).area())] -= one
        masks[parity] += wires - touched[0] - touched[1]
        for mask in (0, 1):
            masks[mask] += touched[mask]
            blamed += touched[mask]
    masks = [region.merged() for region in masks]

    unmasked = layer.obstacles - stated
    checks = [] if process == "lele" else [(layer.added, unmasked, layer.pitch - layer.width)]
    if method != "two-color":
        first, second = (layer.added & region for region in layer.labels[:2])
        checks += [(first, unmasked, layer.same_mask), (second, unmasked.interacting(second), layer.same_mask)]
    close = {str(pair): pair for wires, shapes, least in checks for pair in wires.separation_check(shapes, least).each()}
    for pair in close.values():
        if cluster_at(layer.name, pair.first.p1) != cluster_at(layer.name, pair.second.p1):
            layer.fault("obstacle", pair.bbox())
    contacts = masks[0].sized(1) & masks[1]
    if process == "lele":
        overlap, both = units(layer.rules.get("stitchOverlap", 0)) or layer.width // 2, masks[0] & masks[1]
        enough = opened(both, overlap, layer.width) + opened(both, layer.width, overlap)
        layer.faults("stitchOverlap", contacts.not_interacting(enough), blamed)
        figures["stitches"] += contacts.count()
    else:
        layer.faults("stitch", layer.whole.interacting(masks[0]).interacting(masks[1]), blamed)
    if method == "two-color":
        return check_two_color(layer, masks, blamed)
    for region in masks:
        check = region.isolated_check if process == "lele" else region.space_check
        layer.faults("sameMask", check(layer.same_mask), blamed)
    if process == "sadp":
        spacer = layer.pitch - layer.width
        layer.faults("spacer", layer.whole.isolated_check(spacer))
        outline = pya.Edges()
        for polygon in masks[0].each():
            outline += pya.Region(polygon).sized(spacer).edges()
        protected = (masks[1].edges() & outline).length()
        figures.update(protectedTrim=protected / PER_NM, exposedTrim=(masks[1].perimeter() - protected) / PER_NM)


def check_two_color(layer, masks, blamed):
    """Wires of one colour fuse unless a cell lies between them, or a cut pattern between two ends on one track."""
    pins = {(box.center().x, box.center().y) for box in boxes_of(layer.given)}
    for color, region in enumerate(masks):
        for x, y in (cell for along in (0, 1) for cell in layer.cells(layer.runs(region, along), along, 0)):
            if x % 2 == y % 2 == 1 - color and (layer.lines[0][x], layer.lines[1][y]) not in pins:
                layer.fault("mask", layer.square(x, y), blamed)
        for pair in region.isolated_check(2 * layer.pitch - layer.width).each():
            box = pair.bbox()
            gap, breadth = (box.height(), box.width()) if layer.along else (box.width(), box.height())
            if breadth != layer.width or gap < units(layer.rules["onTrackSpace"]):
                layer.fault("fused", box, blamed)


def end_box(layer, along, position, low, length):
    box = pya.Box(low, position - layer.width // 2, low + length, position + layer.width // 2)
    return box.transformed(pya.Trans.M45) if along else box


def run_at(runs, position, along):
    """The ends of the run on a line that holds a position along it."""
    own = runs.get(position, [])
    i = bisect.bisect_right(own, (along, float("inf"))) - 1
    return own[i] if i >= 0 and along <= own[i][1] else None


def free_ends(layer, runs):
    """Each end that is no bend and is in no obstacle, as its axis, its line, its side and its position."""
    ends = [
        (along, position, side, end)
        for along in (0, 1)
        for position, own in runs[along].items()
        for run in own
        for side, end in enumerate(run)
        if not run_at(runs[1 - along], end + (1 - 2 * side) * layer.width // 2, position)
    ]
    slivers = [end_box(layer, along, position, end - 1 + side, 1) for along, position, side, end in ends]
    buried = {str(box) for box in boxes_of(pya.Region([pya.Polygon(box) for box in slivers]).overlapping(layer.obstacles))}
    return [end for end, sliver in zip(ends, slivers) if str(sliver) not in buried]


def check_spacer_metal(layer):
    wires = layer.whole - layer.obstacles
    runs = [layer.runs(wires, along) for along in (0, 1)]
    half = layer.width // 2
    turns = {}
    for x, y in set(layer.cells(runs[0], 0, 0)) & set(layer.cells(runs[1], 1, 0)):
        at = (layer.lines[0][x], layer.lines[1][y])
        (west, east), (south, north) = (run_at(runs[axis], at[1 - axis], at[axis]) or (at[axis],) * 2 for axis in (0, 1))
        reaches = (at[1] - south, north - at[1], at[0] - west, east - at[0])
        turns[x, y] = "".join(arm for arm, reach in zip("SNWE", reaches) if reach > half)
    (check_panels if method == "panels" else check_directed)(layer, runs, turns)

    ends = set(free_ends(layer, runs))
    for along in (0, 1):
        for rule, p, q in line_end_faults(runs[along], layer.rules):
            if (along, *p) in ends and (along, *q) in ends:
                inner = pya.Region([pya.Polygon(end_box(layer, along, track, at - side, 1)) for track, side, at in (p, q)])
                box = inner.bbox()
                report(rule, layer.name, box, (inner & layer.added).is_empty() and not is_between_cells(layer.name, box))
    apart = wires.not_interacting(layer.obstacles).separation_check(layer.obstacles, layer.pitch - layer.width)
    layer.faults("obstacle", apart)


# By x mod 2 and y mod 2, the preferred turn of SADP and the feasible one.
TURNS = {(0, 0): ("SW", "NE"), (1, 0): ("SE", "NW"), (0, 1): ("NW", "SE"), (1, 1): ("NE", "SW")}


def check_panels(layer, runs, turns):
    for (x, y), arms in turns.items():
        allowed = TURNS[x % 2, y % 2]
        if process == "saqp":
            allowed = allowed[::-1] if (x % 4 < 2) == (y % 4 < 2) else ()
        kind = ("preferred", "feasible")[allowed.index(arms)] if arms in allowed else "forbidden"
        figures[kind] += 1
        if kind == "forbidden":
            layer.fault("turn", layer.square(x, y))
    # A wire parts two squares, so one is on a mandrel (under SAQP, on the first spacer) and the other is not.
    # Square (x, y) is above and to the right of that point.
    sets = Sets()
    for along in (0, 1):
        crossing = layer.lines[along]
        for position, own in runs[along].items():
            line = layer.index[1 - along][position]
            for low, high in own:
                first = bisect.bisect_right(crossing, low + layer.width // 2) - 1
                for edge in range(first, bisect.bisect_left(crossing, high - layer.width // 2)):
                    squares = [(side, edge) if along else (edge, side) for side in (line - 1, line)]
                    (a, p), (b, q) = map(square_state, squares)
                    if not sets.join(a, b, 1 ^ p ^ q):
                        start = max(low, crossing[max(edge, 0)])
                        layer.fault("fill", end_box(layer, along, position, start, min(high - start, layer.pitch)))


def square_state(square):
    """The free choice that a square follows, or "fixed", and whether it is the opposite of that."""
    x, y = square
    if process == "sadp":
        return (square, 0) if (x + y) % 2 else ("fixed", x % 2)
    if x % 2 == y % 2:
        return "fixed", x % 2
    # The first spacer lies between a mandrel and a gap. Of the two even squares beside this one, one is always the same.
    beside = [(x - 1, y), (x + 1, y)] if x % 2 else [(x, y - 1), (x, y + 1)]
    free, known = sorted(beside, key=lambda one: one[0] % 4 == one[1] % 4)
    return free, int(known[0] % 4 == 0)


def check_directed(layer, runs, turns):
    """The kinds are 0 for blue, 1 for red and 2 for green. A wire that runs toward a point needs it too."""
    kind_of_line = (1, 2, 0, 2)
    for kind, region in enumerate(layer.labels):
        for along in (0, 1):
            for position, own in layer.runs(region.interacting(layer.added), along).items():
                for low, high in own if kind_of_line[layer.index[1 - along][position] % 4] != kind else ():
                    layer.fault("mask", end_box(layer, along, position, low, high - low))
    kinds = {}
    for along in (0, 1):
        longer = {position: [run for run in own if run[1] - run[0] > layer.width] for position, own in runs[along].items()}
        for cell in layer.cells(longer, along, 0):
            kinds[cell] = kind_of_line[cell[1 - along] % 4]
    for (x, y), arms in turns.items():
        if kind_of_line[x % 4] != kind_of_line[y % 4] or (x % 2 and len(arms) > 2):
            layer.fault("turn", layer.square(x, y))
    for (x, y), kind in kinds.items():
        diagonal = [(x + 1, y + 1)] * ((x + y) % 4 == 1) + [(x + 1, y - 1)] * ((x - y) % 4 == 1)
        for other in diagonal if kind == 2 else ((x + 1, y), (x, y + 1)):
            if kinds.get(other) == (2 if kind == 2 else 1 - kind):
                layer.fault("fill", layer.square(x, y) + layer.square(*other))


# Via-1.


def centres(region):
    return {(box.left + box.right, box.bottom + box.top) for box in (polygon.bbox() for polygon in region.each())}


def close_pairs(points, distance):
    cells = defaultdict(list)
    for x, y in sorted(points):
        column, row = x // distance, y // distance
        for key in ((column + i, row + j) for i in (-1, 0) for j in (-1, 0, 1)):
            yield from (((u, v), (x, y)) for u, v in cells.get(key, ()) if (u - x) ** 2 + (v - y) ** 2 < distance**2)
        cells[column, row].append((x, y))


def check_vias(rules, whole, masks, chosen):
    """A via is its centre, doubled. `chosen` are the masks that the GDSII gives the cells' own vias."""
    name = rules["layer"]
    vias, given = centres(whole), centres(bare.region(name))
    stated = {via: mask for mask, region in enumerate(masks) for via in centres(region)}
    of_grid = centres(bare.region(name, without=master_names)) - set(stated)

    def fault(rule, pair, is_given):
        report(rule, name, pya.Box(*(half // 2 for via in pair for half in via)), is_given)

    in_gds = {via: mask for mask, region in enumerate(chosen) for via in centres(region)}
    for via in sorted(vias - (of_grid if chosen else given) - set(stated) - set(in_gds)):
        fault("uncolored", (via, via), False)
    for pair in close_pairs(vias, max(1, 2 * units(rules["minDistance"]))):
        fault("minDistance", pair, given.issuperset(pair))
    pairs, to_grid, in_grid = [], [], []
    for pair in close_pairs(vias, max(1, 2 * units(rules["sameMaskDistance"]))):
        (pairs, to_grid, in_grid)[len(of_grid.intersection(pair))].append(pair)

    def conflicts(some, known):
        sets = Sets()
        for via, mask in known.items():
            sets.join(via, "mask 1", mask)
        return [pair for pair in some if not sets.join(*pair, 1)]

    def uncolorable(some):
        """The vias of each group that no masks suit. Each group is reported once, as given."""
        groups = Sets()
        for pair in some:
            groups.join(*pair)
        odd = {groups.find(pair[0])[0]: pair for pair in conflicts(some, stated)}
        for pair in odd.values():
            fault("sameMask", pair, True)
        return {via for pair in some for via in pair if groups.find(via)[0] in odd}

    # No mask avoids grid vias that two masks cannot print themselves, so a via near those is counted apart.
    odd_grid = uncolorable(in_grid)
    for pair in to_grid:
        is_excused = not odd_grid.isdisjoint(pair)
        fault("nearGrid" if is_excused else "sameMask", pair, is_excused or given.issuperset(pair))
    excused = uncolorable([pair for pair in pairs if given.issuperset(pair)])
    rest = [pair for pair in pairs if not excused.issuperset(pair)]
    for pair in conflicts(rest, {**in_gds, **stated}):
        fault("sameMask", pair, False)


# The GDSII.


def check_gds(path, map_path, design):
    """Its wiring must be the DEF's. Gives a function for its shapes of a layer and a purpose, without the cells'."""
    layout = pya.Layout()
    layout.read(path)
    top = max(layout.top_cells(), key=lambda cell: cell.child_instances())
    numbers = {}
    for name, purpose, layer, datatype in filter(None, map(str.split, text_of(map_path).splitlines())):
        numbers.setdefault((name, purpose), layout.layer(int(layer), int(datatype)))
    children = {layout.cell(index).name for index in top.each_child_cell()}

    def drawn(name, purpose, without=children):
        region = flat(top, [numbers[name, purpose]] if (name, purpose) in numbers else [], without)
        return region.transformed(pya.ICplxTrans(layout.dbu * 1000 * PER_NM))

    for name in layers:
        differences = drawn(name, "drawing") ^ design.region(name, without=master_names)
        for mask in MASKS:
            theirs, ours = drawn(name, f"mask{mask}"), design.region(name, mask, without=master_names)
            # What the DEF leaves without a mask may have one.
            more = theirs - ours
            if not more.is_empty():
                more = (more - drawn(name, "drawing", ())) + (more & design.region(name, mask % 3 + 1)) + (more & design.region(name, (mask + 1) % 3 + 1))
            differences += (ours - theirs) + more
        for polygon in differences.each():
            report("gds", name, polygon.bbox())
    return drawn


def without_routing(text):
    """The DEF as a router is given it, with only the FIXED and COVER wiring of its NETS."""
    start, end = section(text, "NETS")
    return text[:start] + re.sub(r"\+\s+(ROUTED|NOSHIELD)\s(?:[^+;]|(?<=\S)\+)*", "", text[start:end]) + text[end:]


lef_files = globals()["lef"].split(",") if "lef" in globals() else [file_of("", "tech.lef"), file_of("", "cells.lef")]
lef_files = [file for file in lef_files if file]
def_file, gds_file = file_of("design", "design.def"), file_of("gds", "design.gds")
with open(file_of("rules", "rules.json")) as file:
    deck = json.loads(re.sub(r"//.*", "", file.read()))
lef_text, def_text = "\n".join(map(text_of, lef_files)), text_of(def_file)
design_name = re.search(r"\bDESIGN\s+(\S+)\s*;", def_text).group(1)
scale = 1000 * PER_NM / int(re.search(r"UNITS\s+DISTANCE\s+MICRONS\s+(\d+)", def_text).group(1))
corners = re.findall(r"\(\s*(\S+)\s+(\S+)\s*\)", "".join(re.findall(r"\bDIEAREA\b[^;]*", def_text)))
die = pya.Polygon([pya.Point(round(float(x) * scale), round(float(y) * scale)) for x, y in corners], True).bbox()
master_names = set(re.findall(r"\bMACRO\s+(\S+)", lef_text))
tech_text = re.sub(r"(?s)PROPERTYDEFINITIONS.*?END\s+PROPERTYDEFINITIONS", "", lef_text)
tech_text = re.sub(r"(?s)\bMACRO\s+(\S+)\s.*?\bEND\s+\1(?!\S)", "", tech_text)
layers = read_layers(tech_text)
via_layers = read_via_layers(tech_text, def_text, layers)
nets = items(def_text, "NETS")
wiring = {name: list(paths(words, scale, via_layers)) for name, words in nets}

routed = Design(def_file, lef_files)
with tempfile.NamedTemporaryFile("w", suffix=".def") as file:
    file.write(without_routing(def_text))
    file.flush()
    bare = Design(file.name, lef_files)

metal = {name: routed.region(name) for name in layers}
for name, layer in layers.items():
    check_sizes(name, layer, metal[name], metal[name] - bare.region(name))
in_gds = gds_file and check_gds(gds_file, file_of("layer_map", "layers.map"), routed)
cluster_at = extracted(metal)
process, method = read_patterning(def_text, globals().get("process"), globals().get("method"))
if process != "none":
    for own in [deck["access"], *deck.get("routing", [])]:
        name = own["layer"]
        if method == "one-way":
            check_patterned(own, metal[name], bare.region(name), [routed.region(name, mask) for mask in (1, 2)], wiring)
        else:
            check_method(MethodLayer(own))
    name = deck["via"]["layer"]
    chosen = [in_gds(name, f"mask{mask}") for mask in (1, 2)] if in_gds else []
    check_vias(deck["via"], metal[name], [routed.region(name, mask) for mask in (1, 2)], chosen)
check_nets(routed, cluster_at, nets, wiring)

steps = [step for drawn in wiring.values() for step in drawn]
print(
    json.dumps(
        {
            "nets": len(nets),
            "wirelength": sum(abs(a[0] - b[0]) + abs(a[1] - b[1]) for _, a, b, _ in steps if b) / PER_NM,
            "vias": sum(b is None for _, _, b, _ in steps),
            "comparedGds": bool(in_gds),
            "method": method,
            "figures": figures,
            **counts,
            "examples": examples,
        }
    )
)
