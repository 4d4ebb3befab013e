#pragma once

#include "driver/output/output_directory.h"
#include "driver/settings/output_settings.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <optional>

namespace dealdd::internal
{
/// Writes the first linear system of each cycle if `Output/Matrix Market` asks for it. Collective.
class SystemExport
{
public:
  SystemExport(const OutputSettings &output, bool is_complex, MPI_Comm comm);

  /// Begins a cycle.
  void write_matrix(const dealii::TrilinosWrappers::SparseMatrix &matrix);

  /// Only the first call of a cycle writes.
  void write_rhs(const double *owned, std::size_t size);

private:
  void write(const std::string &stem, const std::function<void(std::ostream &)> &fill) const;

  MPI_Comm comm;
  std::optional<OutputDirectory> directory;
  bool is_complex;
  int cycle = -1;
  bool awaits_rhs = false;
};
} // namespace dealdd::internal
