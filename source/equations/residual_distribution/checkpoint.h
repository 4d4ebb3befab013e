#pragma once

#include "equations/residual_distribution/vertex_mesh.h"

#include <map>

namespace dealdd::internal
{
/// Named values and tables, in the format of doc/formats.md. A reader ignores those it does not
/// know.
struct Checkpoint
{
  /// Of its rows, each rank holds some.
  struct Table
  {
    int width = 1;
    Vector numbers;
  };

  /// The same on all ranks. Names have no blanks, and values no line breaks.
  std::map<std::string, std::string> values;
  std::map<std::string, Table> tables;
};

/// The old file stays until the new one is whole on the disk. Collective; throws an InputError.
void write_checkpoint(const std::string &path, const Checkpoint &checkpoint, MPI_Comm comm);

/// The ranks get equal shares of the rows, in order. Collective; throws an InputError.
Checkpoint read_checkpoint(const std::string &path, MPI_Comm comm);

/// A row for each owned vertex: what tells it from others on any partition, and @p width values.
Checkpoint::Table vertex_table(const VertexGraph &vertices, const Vector &values, int width);

/// The values of such a table, with ghosts. Collective; throws an InputError for another mesh's.
Vector values_at_vertices(const Checkpoint::Table &table, const VertexGraph &vertices, int width);
} // namespace dealdd::internal
