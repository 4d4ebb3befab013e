#include "grid/io/mesh_reader.h"

#include "base/options/part.h"
#include "base/text/text.h"

#include <dealdd/base/error.h>

#include <filesystem>

namespace dealdd::internal
{
const std::vector<MeshReader> &mesh_readers()
{
  static const std::vector<MeshReader> readers = {
      DEALDD_PART(MeshReader, gmsh_reader),    DEALDD_PART(MeshReader, gmsh_geometry_reader),
      DEALDD_PART(MeshReader, su2_reader),     DEALDD_PART(MeshReader, exodus_reader),
      DEALDD_PART(MeshReader, tecplot_reader), DEALDD_PART(MeshReader, abaqus_reader),
      DEALDD_PART(MeshReader, comsol_reader),  DEALDD_PART(MeshReader, ucd_reader),
      DEALDD_PART(MeshReader, unv_reader),     DEALDD_PART(MeshReader, vtk_reader),
      DEALDD_PART(MeshReader, vtu_reader),     DEALDD_PART(MeshReader, xda_reader),
  };
  return readers;
}

MeshReader::MeshReader(std::string name, std::vector<std::string> suffixes, std::string description,
                       const ReadCells read_cells)
  : name(std::move(name)), suffixes(std::move(suffixes)), description(std::move(description)),
    read_cells(read_cells)
{}

bool MeshReader::has_suffix_of(const std::string &path) const
{
  const std::string suffix = to_lower(std::filesystem::path(path).extension().string());
  return std::count(suffixes.begin(), suffixes.end(), suffix) > 0;
}

const MeshReader &find_mesh_reader(const std::string &path)
{
  std::vector<std::string> known;
  for (const MeshReader &reader : mesh_readers()) {
    if (reader.has_suffix_of(path) && (reader.recognizes == nullptr || reader.recognizes(path)))
      return reader;
    for (const std::string &suffix : reader.suffixes)
      if (std::count(known.begin(), known.end(), suffix) == 0)
        known.push_back(suffix);
  }
  throw InputError("The name of the mesh file \"" + path + "\" must end in one of " +
                   join(known, ", ") + ".");
}
} // namespace dealdd::internal
