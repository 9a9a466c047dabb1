"""Maps and data for the tests of --report, and a way to read its pages."""

import json
import random
from html.parser import HTMLParser
from pathlib import Path


class Element:
    def __init__(self, tag, attributes=()):
        self.tag, self.attributes, self.children = tag, dict(attributes), []

    @property
    def text(self):
        parts = (child if isinstance(child, str) else child.text for child in self.children)
        return "".join(parts).replace("\xa0", " ")

    def matches(self, selector):
        classes = self.attributes.get("class", "").split()
        names = ["*", self.tag, f"#{self.attributes.get('id')}"] + [f".{c}" for c in classes]
        return selector in names

    def all(self, selectors):
        """The descendants that a selector such as "#map .units path" picks."""
        first, _, rest = selectors.partition(" ")
        found = []
        for child in self.children:
            if isinstance(child, Element) and child.matches(first) and rest:
                found += child.all(rest)
            elif isinstance(child, Element):
                found += [child] * child.matches(first) + child.all(selectors)
        return found

    def one(self, selectors):
        (element,) = self.all(selectors)
        return element


class StrictParser(HTMLParser):
    """Unlike a browser, it fails on tags that do not nest."""

    def __init__(self):
        super().__init__()
        self.open = [Element("")]

    def handle_starttag(self, tag, attributes):
        self.open[-1].children.append(Element(tag, attributes))
        if tag != "meta":
            self.open.append(self.open[-1].children[-1])

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag

    def handle_data(self, data):
        self.open[-1].children.append(data)


def parse(path):
    parser = StrictParser()
    parser.feed(Path(path).read_text(encoding="utf-8"))
    (root,) = parser.open
    return root


def report(frailscan, *arguments):
    """Scans, and gives the page in report.html with the JSON of the same run."""
    document = frailscan.json("scan", *arguments, "--report", "report.html")
    return parse("report.html"), document


def write_grid(columns, rows, names=None, origin=(0, 0), step=1000):
    """A grid of squares in map.geojson, and of points in map.csv. Gives the ids, row by row."""
    names = names or [f"u{k}" for k in range(columns * rows)]
    features, points = [], [["unit", "x", "y"]]
    for k, name in enumerate(names):
        x, y = origin[0] + k % columns * step, origin[1] + k // columns * step
        ring = [[x, y], [x + step, y], [x + step, y + step], [x, y + step], [x, y]]
        if step < 1:  # degrees
            ring = [[(lon + 180) % 360 - 180, lat] for lon, lat in ring]
        features.append({"type": "Feature", "properties": {"unit": name},
                         "geometry": {"type": "Polygon", "coordinates": [ring]}})
        points.append([name, x, y])
    Path("map.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    write_table("map.csv", points)
    return names


def write_table(path, rows):
    def cell(value):
        return '"' + value.replace('"', '""') + '"' if isinstance(value, str) else str(value)

    Path(path).write_text("".join(",".join(map(cell, row)) + "\n" for row in rows), "utf-8")


def write_patients(names, cluster, each=20, covariate="age"):
    """In patients.csv, with a hazard six times as high in `cluster`."""
    draw = random.Random(1)
    rows = [["unit", "time", "event", covariate]]
    for name in names:
        for _ in range(each):
            time = draw.expovariate(6 if name in cluster else 1)
            rows.append([name, min(time, 2), int(time < 2), draw.gauss(60, 10)])
    write_table("patients.csv", rows)


def write_areas(names, cluster):
    """In areas.csv, with outcomes for every areal model that are high in `cluster`."""
    draw = random.Random(1)
    rows = [["unit", "value", "cases", "population", "controls", "age"]]
    for name in names:
        high = name in cluster
        rows.append([name, draw.gauss(5 * high, 1), draw.randint(15, 25) + 40 * high, 1000, 1000,
                     draw.gauss(60, 10)])
    write_table("areas.csv", rows)
