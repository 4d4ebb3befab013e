#!/usr/bin/env python3
"""Draws a field of runs on simplices, a panel for each output directory, as a PNG file.

    doc/images/draw_flows.py mach.png mach --window -0.5 1.5 -0.6 1.2 --range 0.4 1.4 output

Of tetrahedra it draws the boundary faces within 1 of the plane z = 0, seen from above.
"""

import argparse
import base64
import itertools
import math
import struct
import zlib
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from draw import WHITE, Color, Image, read_floats, shade, write_png

# x, y, z and the field.
Corner = tuple[float, ...]
Triangle = tuple[Corner, ...]

SPECTRUM = [(40, 50, 130), (60, 150, 200), (225, 240, 230), (245, 190, 80), (175, 30, 40)]
N_LEVELS = 25


def read_triangles(directory: Path, name: str) -> list[Triangle]:
    """Those of the last cycle."""
    last = max(directory.glob("solution-*.pvtu"))
    faces: list[Triangle] = []
    for path in directory.glob(last.stem + ".*.vtu"):
        for piece in ElementTree.parse(path).iter("Piece"):
            points = read_floats(piece.findall("Points/DataArray")[0])
            values = read_floats(piece.findall(f"PointData/DataArray[@Name='{name}']")[0])
            text = piece.findall("Cells/DataArray[@Name='offsets']")[0].text or ""
            offsets = zlib.decompress(base64.b64decode(text.strip()[24:]))
            n_corners, = struct.unpack_from("i", offsets)
            corners = [(*points[3 * i:3 * i + 3], value) for i, value in enumerate(values)]
            for first in range(0, len(corners), n_corners):
                faces += itertools.combinations(sorted(corners[first:first + n_corners]), 3)
    counts = Counter(tuple(corner[:3] for corner in face) for face in faces)
    return [face for face in faces if counts[tuple(corner[:3] for corner in face)] == 1
            and all(abs(corner[2]) < 1 for corner in face)]


def rasterize(triangles: list[Triangle], window: list[float],
              height: int) -> list[list[float | None]]:
    scale = height / (window[3] - window[2])
    width = round(scale * (window[1] - window[0]))
    values: list[list[float | None]] = [[None] * width for _ in range(height)]
    depths = [[-math.inf] * width for _ in range(height)]
    for triangle in triangles:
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
    parser.add_argument("--range", type=float, nargs=2, required=True)
    parser.add_argument("--height", type=int, default=400, help="in pixels")
    arguments = parser.parse_args()
    write_png(arguments.picture, [
        paint(rasterize(read_triangles(directory, arguments.field), arguments.window,
                        arguments.height), *arguments.range)
        for directory in arguments.directories])


if __name__ == "__main__":
    main()
