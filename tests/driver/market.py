"""Matrix Market files, read and written without the program's code."""


def number(words):
    return complex(*map(float, words))


def data_lines(path):
    return [line.split() for line in path.read_text().splitlines() if not line.startswith("%")]


def read_entries(path):
    """Of a general matrix in coordinate format, by their places from 0."""
    return {(int(i) - 1, int(j) - 1): number(value) for i, j, *value in data_lines(path)[1:]}


def read_columns(path):
    (n_rows, n_columns), *lines = data_lines(path)
    n = int(n_rows)
    return [[number(line) for line in lines[k * n:(k + 1) * n]] for k in range(int(n_columns))]


def spelled(value, field):
    return f"{value.real!r} {value.imag!r}" if field == "complex" else repr(value)


def coordinate_text(entries, field, symmetry):
    size = 1 + max(i for i, _ in entries)
    lines = [f"{i + 1} {j + 1} {spelled(value, field)}\n" for (i, j), value in entries.items()
             if symmetry == "general" or i >= j]
    return (f"%%MatrixMarket matrix coordinate {field} {symmetry}\n{size} {size} {len(lines)}\n"
            + "".join(lines))


def array_text(columns, field):
    return (f"%%MatrixMarket matrix array {field} general\n{len(columns[0])} {len(columns)}\n"
            + "".join(spelled(value, field) + "\n" for column in columns for value in column))


def product(entries, x):
    y = [0] * len(x)
    for (i, j), value in entries.items():
        y[i] += value * x[j]
    return y


def relative_distance(x, y):
    return (sum(abs(a - b)**2 for a, b in zip(x, y, strict=True)) / sum(abs(b)**2 for b in y))**0.5
