#pragma once

#include "grid/cell_list.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <optional>
#include <tuple>

namespace dealii
{
template <int dim, int spacedim>
class GridIn;
}

namespace dealdd::internal
{
/// A format of mesh files. Its own file describes it, and mesh_reader.cc lists it.
struct MeshReader
{
  /// Reads a file for a dimension. Throws an InputError with file and line.
  using ReadCells = CellList (*)(const std::string &path, unsigned int dimension);

  template <int dim>
  using ReadByGridIn = void (*)(dealii::GridIn<dim, dim> &in, const std::string &path);

  /// For a format that this library reads.
  MeshReader(std::string name, std::vector<std::string> suffixes, std::string description,
             ReadCells read_cells);

  /**
   * For a format that deal.II reads, by a generic lambda like ReadByGridIn. deal.II trusts a file:
   * a wrong count or node, or a missing end, makes it crash, loop or fill the memory. So @p check
   * first walks through the file as deal.II will, and throws an InputError with the line of a
   * fault.
   */
  template <typename Read>
  MeshReader(std::string name, std::vector<std::string> suffixes, std::string description,
             void (*check)(const std::string &path, unsigned int dimension), const Read &read)
    : name(std::move(name)), suffixes(std::move(suffixes)), description(std::move(description)),
      check(check), read_by_grid_in(read, read)
  {}

  /// Whether @p path ends in one of the suffixes, in any letter case.
  bool has_suffix_of(const std::string &path) const;

  std::string name;

  /// In lower case, with the dot.
  std::vector<std::string> suffixes;

  /// One line of Markdown.
  std::string description;

  /// Where a later reader of the list has the same suffix: whether a file is of this format.
  bool (*recognizes)(const std::string &path) = nullptr;

  ReadCells read_cells = nullptr;
  void (*check)(const std::string &path, unsigned int dimension) = nullptr;
  std::tuple<ReadByGridIn<2>, ReadByGridIn<3>> read_by_grid_in;
};

const std::vector<MeshReader> &mesh_readers();

/// The first that takes the file. Throws an InputError that lists the suffixes if there is none.
const MeshReader &find_mesh_reader(const std::string &path);

/// Returns the cells of a file, or nothing if its reader has filled @p mesh instead. Errors are
/// InputErrors that name the file.
template <int dim>
std::optional<CellList> read_mesh_file(const std::string &path,
                                       dealii::Triangulation<dim, dim> &mesh);
} // namespace dealdd::internal
