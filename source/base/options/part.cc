#include "base/options/part.h"

#include <algorithm>

namespace dealdd::internal
{
namespace
{
/// The end of the sentence that states a need, and the remedy.
std::string shortfall(const Need need, const Given &given, const std::string &key)
{
  switch (need) {
  case Need::symmetry:
    return std::string(", and this one is ") + (given.is_complex ? "complex" : "not") + ". Set \"" +
           key + "\" to auto.";
  case Need::cell_matrices:
    return ", and was given none. Make a dealdd::SubassembledMatrix<dim> local(dof_handler, "
           "constraints), call local.add(cell, cell_matrix) in the assembly loop, and call "
           "initialize(matrix, local, data). Without deal.II, fill ProblemData::cells.";
  case Need::coordinates:
    return ": fill ProblemData::coordinates, for example by describe_dofs().";
  case Need::coordinates_or_coarse_mesh:
    return ": see describe_dofs() and set_coarse_mesh().";
  case Need::complex_numbers:
    break;
  }
  return ", with the real and the imaginary part of an unknown in consecutive rows.";
}
} // namespace

std::string in_words(const Need need)
{
  switch (need) {
  case Need::symmetry:
    return "a symmetric matrix";
  case Need::cell_matrices:
    return "subdomain matrices";
  case Need::coordinates:
    return "coordinates";
  case Need::coordinates_or_coarse_mesh:
    return "coordinates or coarse functions";
  case Need::complex_numbers:
    break;
  }
  return "a complex symmetric matrix";
}

bool Given::meets(const Need need) const
{
  switch (need) {
  case Need::symmetry:
    return is_symmetric;
  case Need::cell_matrices:
    return has_cells;
  case Need::coordinates:
    return has_coordinates;
  case Need::coordinates_or_coarse_mesh:
    return has_coordinates || has_coarse_mesh;
  case Need::complex_numbers:
    break;
  }
  return is_complex;
}

bool Part::has(const Need need) const
{
  return std::count(needs.begin(), needs.end(), need) > 0;
}

std::string Part::subject() const
{
  return "The " + noun + " \"" + name + "\"";
}

InputError lacks_library(const std::string &subject, const std::string &library,
                         const std::string &key)
{
  return InputError{
      subject + " needs the library " + library +
      ", and this dealdd was built without it. Install it, run CMake and build again, or set \"" +
      key + "\" to auto."};
}

void Part::require(const Given &given) const
{
  if (!missing_library.empty())
    throw lacks_library(subject(), missing_library, key);
  for (const Need need : needs)
    if (!given.meets(need))
      throw InputError(subject() + " needs " + in_words(need) + shortfall(need, given, key));
}
} // namespace dealdd::internal
