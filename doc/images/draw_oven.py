#!/usr/bin/env python3
"""Draws the modulus of the electric field in two horizontal cuts through the oven of step 11.

    build/tutorials/step-11/step-11
    doc/images/draw_oven.py oven.vtu
"""

import argparse
import math
from pathlib import Path
from xml.etree import ElementTree

from draw import HEAT, Cell, Image, paint, rasterize, read_floats, shade, write_png

PIXELS_PER_CENTIMETRE = 12
LOAF = (12, 9, 24, 18)

# Through the loaf, and through the port.
HEIGHTS = (6.75, 14.25)


def cut(piece: ElementTree.Element, height: float) -> list[Cell]:
    """The quarters of the middle layer of each cell at this height. A cell has 27 points."""
    points = read_floats(piece.findall("Points/DataArray")[0])
    parts = [read_floats(array) for array in piece.iterfind("PointData/DataArray")]
    cells = []
    for first in range(9, len(points) // 3, 27):
        if abs(points[3 * first + 2] - height) < 1e-3:
            for start in (first, first + 1, first + 3, first + 4):
                corners = [3 * k for k in (start, start + 1, start + 3, start + 4)]
                moduli = tuple(math.hypot(*(x for part in parts for x in part[k:k + 3]))
                               for k in corners)
                cells.append(Cell([complex(*points[k:k + 2]) for k in corners], {"E": moduli}))
    return cells


def with_loaf(image: Image) -> Image:
    left, front, right, back = (PIXELS_PER_CENTIMETRE * x for x in LOAF)
    return [[(200, 80, 30) if (i in (left, right) and front <= j <= back)
             or (j in (front, back) and left <= i <= right) else color
             for i, color in enumerate(row)] for j, row in enumerate(image)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    piece = next(ElementTree.parse(parser.parse_args().file).iter("Piece"))
    cuts = [cut(piece, height) for height in HEIGHTS]
    # The port is left off the scale.
    greatest = max(max(cell.fields["E"]) for cells in cuts for cell in cells
                   if cell.corners[0].real > 3)
    low, high = (paint(rasterize(cells, PIXELS_PER_CENTIMETRE),
                       lambda at: shade(HEAT, at["E"] / greatest)) for cells in cuts)
    write_png(Path(__file__).with_name("oven.png"), [with_loaf(low), high])


if __name__ == "__main__":
    main()
