#!/usr/bin/env python3
"""Draws the pictures of this folder from .vtu files of bilinear cells.

    mpirun -n 2 build/dealdd parameter_files/showcase.prm
    doc/images/draw.py showcase output/solution-0004.*.vtu

    mpirun -n 2 build/tutorials/step-3/step-3
    doc/images/draw.py coarse-functions coarse-functions.vtu

    mpirun -n 2 build/tutorials/step-6/step-6
    doc/images/draw.py cabin cabin.vtu

    mpirun -n 2 build/tutorials/step-10/step-10
    doc/images/draw.py suspension suspension.vtu
"""

import argparse
import base64
import colorsys
import itertools
import math
import struct
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

Color = tuple[int, ...]
Image = list[list[Color]]

WHITE = (255, 255, 255)
EARTH = [(38, 50, 72), (120, 124, 130), (214, 200, 170), (240, 140, 30)]
HEAT = [(250, 250, 240), (150, 210, 190), (50, 140, 190), (40, 40, 120)]
SIGNED = [(40, 100, 180), (250, 250, 240), (220, 90, 30)]


@dataclass
class Cell:
    corners: list[complex]  # x running fastest.
    fields: dict[str, tuple[float, ...]]  # At the corners.


@dataclass
class Sample:
    """A pixel's center, at (s, t) in the unit square of its cell."""
    cell: Cell
    s: float
    t: float

    def __getitem__(self, name: str) -> float:
        a, b, c, d = self.cell.fields[name]
        low, high = a + self.s * (b - a), c + self.s * (d - c)
        return low + self.t * (high - low)


Raster = list[list[Sample]]


def read_floats(array: ElementTree.Element) -> tuple[float, ...]:
    """deal.II compresses an array as one block, after a header of 24 letters."""
    data = zlib.decompress(base64.b64decode((array.text or "").strip()[24:]))
    code = {"Float32": "f", "Float64": "d"}[array.attrib["type"]]
    return struct.unpack(f"{len(data) // struct.calcsize(code)}{code}", data)


def read_cells(paths: list[Path]) -> list[Cell]:
    cells = []
    for path in paths:
        for piece in ElementTree.parse(path).iter("Piece"):
            points = read_floats(piece.findall("Points/DataArray")[0])
            fields = {array.attrib["Name"]: read_floats(array)
                      for array in piece.iterfind("PointData/DataArray")}
            for i in range(0, len(points) // 3, 4):
                cells.append(Cell([complex(*points[3 * k:3 * k + 2]) for k in range(i, i + 4)],
                                  {name: values[i:i + 4] for name, values in fields.items()}))
    return cells


def rasterize(cells: list[Cell], pixels_per_unit: int) -> Raster:
    """Rows from the bottom up, of axis-parallel cells in a rectangle that starts at the origin."""
    def pixels(cell: Cell, axis: int) -> list[tuple[int, float]]:
        low, high = (pixels_per_unit * (z.real, z.imag)[axis] - 0.5 for z in cell.corners[::3])
        return [(i, (i - low) / (high - low)) for i in range(math.ceil(low), math.ceil(high))]

    samples = {(i, j): Sample(cell, s, t)
               for cell in cells for i, s in pixels(cell, 0) for j, t in pixels(cell, 1)}
    last_i, last_j = max(samples)
    return [[samples[i, j] for i in range(last_i + 1)] for j in range(last_j + 1)]


def shade(stops: list[tuple[int, int, int]], share: float, n_levels: int = 20) -> Color:
    level = min(max(int(share * n_levels), 0), n_levels - 1)
    position = level / (n_levels - 1) * (len(stops) - 1)
    k = min(int(position), len(stops) - 2)
    return tuple(round(a + (position - k) * (b - a)) for a, b in zip(stops[k], stops[k + 1]))


def hue(subdomain: float, lightness: float) -> Color:
    parts = colorsys.hls_to_rgb(round(subdomain) * 7 % 19 / 19, lightness, 0.5)
    return tuple(round(255 * part) for part in parts)


def paint(raster: Raster, color_of: Callable[[Sample], Color]) -> Image:
    return [[color_of(sample) for sample in row] for row in raster]


def paint_coefficient(raster: Raster) -> Image:
    """On a logarithmic scale."""
    values = {math.log(sample["coefficient"]) for row in raster for sample in row}
    low, high = min(values), max(values)
    return paint(raster,
                 lambda at: shade(EARTH, (math.log(at["coefficient"]) - low) / (high - low)))


def paint_mesh(raster: Raster) -> Image:
    """A hue for each subdomain, darker on the sides of the cells."""
    def color(i: int, j: int) -> Color:
        here = raster[j][i]
        is_side = any(other.cell is not here.cell
                      for other in (raster[j][max(i - 1, 0)], raster[max(j - 1, 0)][i]))
        return hue(here["subdomain"], 0.42 if is_side else 0.86)

    return [[color(i, j) for i in range(len(row))] for j, row in enumerate(raster)]


def with_boxes(image: Image, n_boxes: int) -> Image:
    step = len(image) // n_boxes
    return [[(90, 90, 90) if (i > 0 and i % step == 0) or (j > 0 and j % step == 0) else color
             for i, color in enumerate(row)] for j, row in enumerate(image)]


def showcase(cells: list[Cell]) -> list[Image]:
    raster = rasterize(cells, 384)
    return [paint_coefficient(raster), paint_mesh(raster),
            paint(raster, lambda at: shade(HEAT, at["u"]))]


def coarse_functions(cells: list[Cell]) -> list[Image]:
    raster = rasterize(cells, 320)
    panels = [paint_coefficient(raster), paint(raster, lambda at: shade(HEAT, at["linear"])),
              paint(raster, lambda at: shade(HEAT, at["operator_dependent"]))]
    return [with_boxes(panel, 4) for panel in panels]


def cabin(cells: list[Cell]) -> list[Image]:
    """The cells have any shape here, so each is sampled more finely than the pixels."""
    samples = {}
    for cell in cells:
        a, b, c, d = (200 * corner for corner in cell.corners)
        n = math.ceil(2 * max(abs(d - a), abs(c - b)))
        for s, t in ((i / n, j / n) for i in range(n + 1) for j in range(n + 1)):
            z = a + s * (b - a) + t * (c - a) + s * t * (a - b - c + d)
            samples[round(z.real), round(z.imag)] = Sample(cell, s, t)
    width, height = (1 + max(pixel[axis] for pixel in samples) for axis in (0, 1))
    loudest = max(sample["modulus"] for sample in samples.values())

    def panel(color_of: Callable[[Sample], Color]) -> Image:
        return [[color_of(samples[i, j]) if (i, j) in samples else (225, 225, 225)
                 for i in range(width)] for j in range(height)]

    return [panel(lambda at: hue(max(at.cell.fields["subdomain"]), 0.7)),
            panel(lambda at: shade(HEAT, at["modulus"] / loudest))]


def suspension(cells: list[Cell]) -> list[Image]:
    """Subdomains, streamlines and the pressure, with the discs darker."""
    raster = rasterize(cells, 384)
    # The stream function is the integral of u from the lower wall. It grows like the square of the
    # distance from the middle, so its root is drawn.
    columns = [list(itertools.accumulate(row[i]["u"] for row in raster))
               for i in range(len(raster[0]))]
    low = min(value for column in columns for value in column)
    streamlines = [[EARTH[0] if at["viscosity"] > 1 else
                    shade(HEAT, 0.8 * math.sqrt(1 - columns[i][j] / low), 18)
                    for i, at in enumerate(row)] for j, row in enumerate(raster)]
    pressures = sorted(at["pressure"] for row in raster for at in row if at["viscosity"] == 1)
    lowest, highest = pressures[len(pressures) // 100], pressures[-len(pressures) // 100]
    return [paint(raster, lambda at: hue(at["subdomain"], 0.45 if at["viscosity"] > 1 else 0.8)),
            streamlines,
            paint(raster, lambda at: EARTH[0] if at["viscosity"] > 1 else
                  shade(SIGNED, (at["pressure"] - lowest) / (highest - lowest)))]


def write_png(path: Path, panels: list[Image]) -> None:
    """The panels side by side, with a palette of at most 256 colors."""
    def chunk(kind: bytes, data: bytes) -> bytes:
        body = kind + data
        return struct.pack(">I", len(data)) + body + struct.pack(">I", zlib.crc32(body))

    gap = 16
    rows = [[color for part in parts for color in [*part, *[WHITE] * gap]][:-gap]
            for parts in zip(*panels)]
    palette = {color: k for k, color in enumerate(sorted({c for row in rows for c in row}))}
    lines = b"".join(bytes([0, *(palette[color] for color in row)]) for row in reversed(rows))
    path.write_bytes(b"\x89PNG\r\n\x1a\n"
                     + chunk(b"IHDR", struct.pack(">II5B", len(rows[0]), len(rows), 8, 3, 0, 0, 0))
                     + chunk(b"PLTE", b"".join(map(bytes, palette)))
                     + chunk(b"IDAT", zlib.compress(lines, 9)) + chunk(b"IEND", b""))


def main() -> None:
    pictures = {"showcase": showcase, "coarse-functions": coarse_functions, "cabin": cabin,
                "suspension": suspension}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("picture", choices=pictures)
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()
    write_png(Path(__file__).with_name(arguments.picture + ".png"),
              pictures[arguments.picture](read_cells(arguments.files)))


if __name__ == "__main__":
    main()
