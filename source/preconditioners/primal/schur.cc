#include "preconditioners/interface_method.h"

#include "decomposition/interface/row_substructures.h"
#include "decomposition/partition/cell_partition.h"

namespace dealdd::internal
{
namespace
{
struct SchurSettings
{
  static constexpr const char *key = "Solver/Substructuring/Orientation";

  void bind(KeyBinder &keys)
  {
    keys.selection_or_auto(partitions_cells, key, {{"element", true}, {"vertex", false}},
                           "For `schur`: whether cells or rows are partitioned. `auto` takes cells "
                           "where their matrices are given.");
  }

  std::optional<bool> partitions_cells;
};

std::vector<Part> orientation(const Options &options, const Given &given)
{
  if (!read_settings<SchurSettings>(options).partitions_cells.value_or(given.has_cells))
    return {};
  return {{"orientation", SchurSettings::key, "element", "", {}, {Need::cell_matrices}}};
}

/// The Schur complement without a preconditioner.
class Schur : public InterfaceMethod
{
public:
  explicit Schur(const AlgebraicProblem &problem)
    : InterfaceMethod(problem, make_structures(problem), SchurForm::cheaper)
  {}

  void compute() override
  {
    schur.compute();
    // A multiple of the identity changes no iteration on the interface, and fits the scale of the
    // interior solves when the method preconditions the whole matrix.
    double greatest = 0;
    for (const double entry : schur.diagonal)
      greatest = std::max(greatest, std::abs(entry));
    greatest = global_max(greatest, problem.comm());
    factor = greatest > 0 ? 1 / greatest : 1.;
    describe("Schur complement", problem.cells != nullptr ? "element-oriented" : "vertex-oriented",
             0);
  }

private:
  static std::unique_ptr<Substructures> make_structures(const AlgebraicProblem &problem)
  {
    if (!problem.read<SchurSettings>().partitions_cells.value_or(problem.cells != nullptr))
      return make_vertex_substructures(problem);
    return std::make_unique<CellSubstructures>(problem, partition_cells(problem));
  }

  void precondition(double *z, const double *r) const override
  {
    for (int k = 0; k < structures().n_interface(); ++k)
      z[k] = factor * r[k];
  }

  double factor = 1;
};
} // namespace

MethodKind describe_schur()
{
  MethodKind kind("schur", "The Schur complement on the interface, without a preconditioner.");
  kind.keys = keys_of<SchurSettings>();
  kind.chosen_parts = orientation;
  kind.make = make_method<Schur>;
  return kind;
}
} // namespace dealdd::internal
