#!/usr/bin/env python3
"""Draws a field, or the `mesh`, as a PNG file with a panel for each output directory and cycle.

    doc/images/draw_flows.py mach.png mach --window -0.5 1.5 -0.6 1.2 --range 0.4 1.4 output
    doc/images/draw_flows.py meshes.png mesh output --cycles 0 1 2

In 3D it draws the slip walls, seen from above.
"""

import argparse
import base64
import csv
import itertools
import math
import struct
import zlib
from pathlib import Path
from xml.etree import ElementTree

from draw import WHITE, Color, Image, read_floats, shade, write_png

# x, y, z and the field.
Corner = tuple[float, ...]

# A triangle or quadrilateral, with its corners in their order around it.
Face = tuple[Corner, ...]

QUADRILATERAL: tuple[int, ...] = (0, 1, 3, 2)
HEXAHEDRON = [(0, 2, 6, 4), (1, 3, 7, 5), (0, 1, 5, 4), (2, 3, 7, 6), QUADRILATERAL, (4, 5, 7, 6)]

SPECTRUM = [(40, 50, 130), (60, 150, 200), (225, 240, 230), (245, 190, 80), (175, 30, 40)]
N_LEVELS = 25


def read_wall(path: Path) -> set[tuple[float, ...]]:
    """Its vertices, rounded like those of the pictures. Empty in 2D."""
    if not path.exists():
        return set()
    with open(path) as file:
        return {struct.unpack("3f", struct.pack("3f", *(float(row[axis]) for axis in "xyz")))
                for row in csv.DictReader(file) if "z" in row}


def read_faces(directory: Path, cycle: int | None, name: str) -> list[Face]:
    """Of the last cycle, if none is named."""
    if cycle is None:
        cycle = int(max(directory.glob("solution-*.pvtu")).stem.split("-")[1])
    wall = read_wall(directory / f"surface-{cycle:04}.csv")
    faces: list[Face] = []
    for path in directory.glob(f"solution-{cycle:04}.*.vtu"):
        for piece in ElementTree.parse(path).iter("Piece"):
            points = read_floats(piece.findall("Points/DataArray")[0])
            values = read_floats(piece.findall(f"PointData/DataArray[@Name='{name}']")[0])
            text = piece.findall("Cells/DataArray[@Name='offsets']")[0].text or ""
            offsets = zlib.decompress(base64.b64decode(text.strip()[24:]))
            n_corners, = struct.unpack_from("i", offsets)
            patterns = (HEXAHEDRON if n_corners == 8
                        else [QUADRILATERAL] if n_corners == 4 and not wall
                        else list(itertools.combinations(range(n_corners), 3)))
            is_seen = [not wall or points[3 * i:3 * i + 3] in wall for i in range(len(values))]
            faces += (tuple((*points[3 * (first + k):3 * (first + k + 1)], values[first + k])
                            for k in pattern)
                      for first in range(0, len(values), n_corners) for pattern in patterns
                      if all(is_seen[first + k] for k in pattern))
    # The lower side of a wing would show through the lines of a mesh.
    return [face for face in faces if not wall or sum(corner[2] for corner in face) > 0]


def draw_edges(faces: list[Face], window: list[float], height: int) -> Image:
    """A pixel is as dark as the edges in it are long."""
    scale = height / (window[3] - window[2])
    width = round(scale * (window[1] - window[0]))
    ink = [[0.0] * width for _ in range(height)]
    origin = complex(window[0], window[2])
    for edge in {frozenset((a[:2], b[:2])) for face in faces
                 for a, b in zip(face, face[1:] + face[:1]) if a[:2] != b[:2]}:
        start, end = (scale * (complex(*corner) - origin) for corner in edge)
        length = abs(end - start)
        n = math.ceil(3 * length) if abs(start) < length + width + height else 0
        for z in (start + (k + 0.5) / n * (end - start) for k in range(n)):
            if 0 <= z.real < width and 0 <= z.imag < height:
                ink[int(z.imag)][int(z.real)] += length / n
    return [[shade([(255, 255, 255), (20, 30, 70)], amount / 2.5, 6) for amount in row]
            for row in ink]


def rasterize(faces: list[Face], window: list[float], height: int) -> list[list[float | None]]:
    scale = height / (window[3] - window[2])
    width = round(scale * (window[1] - window[0]))
    values: list[list[float | None]] = [[None] * width for _ in range(height)]
    depths = [[-math.inf] * width for _ in range(height)]
    for triangle in ((face[0], *face[k:k + 2]) for face in faces for k in range(1, len(face) - 1)):
        x, y = ([scale * (corner[axis] - window[2 * axis]) - 0.5 for corner in triangle]
                for axis in (0, 1))
        area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
        columns = range(max(0, math.ceil(min(x))), min(width, math.floor(max(x)) + 1))
        rows = range(max(0, math.ceil(min(y))), min(height, math.floor(max(y)) + 1))
        for i, j in itertools.product(columns, rows if area != 0 else ()):
            weights = [((x[k - 2] - i) * (y[k - 1] - j) - (x[k - 1] - i) * (y[k - 2] - j)) / area
                       for k in range(3)]
            z, value = (sum(w * corner[c] for w, corner in zip(weights, triangle)) for c in (2, 3))
            if min(weights) > -1e-9 and z > depths[j][i]:
                depths[j][i], values[j][i] = z, value
    return values


def paint(values: list[list[float | None]], low: float, high: float) -> Image:
    """Bands of color, darker along their borders."""
    levels = [[None if value is None else math.floor(N_LEVELS * (value - low) / (high - low))
               for value in row] for row in values]

    def color(i: int, j: int) -> Color:
        level = levels[j][i]
        if level is None:
            return WHITE
        plain = shade(SPECTRUM, (level + 0.5) / N_LEVELS, N_LEVELS)
        is_inside = level == levels[j][max(i - 1, 0)] == levels[max(j - 1, 0)][i]
        return plain if is_inside else tuple(round(0.75 * part) for part in plain)

    return [[color(i, j) for i in range(len(row))] for j, row in enumerate(levels)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("picture", type=Path)
    parser.add_argument("field")
    parser.add_argument("directories", type=Path, nargs="+")
    parser.add_argument("--window", type=float, nargs=4, default=[0, 1, 0, 1])
    parser.add_argument("--range", type=float, nargs=2, default=[0, 1])
    parser.add_argument("--cycles", type=int, nargs="+", default=[None], help="else the last")
    parser.add_argument("--columns", type=int, default=4, help="the panels in a row")
    parser.add_argument("--height", type=int, default=400, help="in pixels")
    arguments = parser.parse_args()

    def panel(directory: Path, cycle: int | None) -> Image:
        view = arguments.window, arguments.height
        if arguments.field == "mesh":
            return draw_edges(read_faces(directory, cycle, "subdomain"), *view)
        return paint(rasterize(read_faces(directory, cycle, arguments.field), *view),
                     *arguments.range)

    panels = [panel(directory, cycle)
              for directory in arguments.directories for cycle in arguments.cycles]
    n = min(arguments.columns, len(panels))
    if len(panels) % n != 0:
        parser.error("the panels do not fill the rows")
    # An image runs from the bottom up.
    gap: Image = [[WHITE] * len(panels[0][0])] * 16
    write_png(arguments.picture, [[row for image in reversed(panels[column::n])
                                   for row in gap + image][len(gap):] for column in range(n)])


if __name__ == "__main__":
    main()
