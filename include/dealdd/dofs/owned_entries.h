#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>

namespace dealii::PETScWrappers
{
class VectorBase;
}

namespace dealdd::internal
{
/// The locally owned entries of a vector. Those of a constant vector are only read.
struct OwnedEntries
{
  double *data;

  /// -1 for a Trilinos or PETSc vector with ghost entries.
  std::ptrdiff_t size;

  /// Gives the array back to PETSc or Tpetra.
  std::shared_ptr<void> loan;
};

OwnedEntries borrow_entries(const dealii::PETScWrappers::VectorBase &vector, bool is_written);

template <typename VectorType, typename = void>
inline constexpr bool is_trilinos_vector = false;

template <typename VectorType>
inline constexpr bool is_trilinos_vector<
    VectorType, std::void_t<decltype(std::declval<VectorType>().trilinos_vector())>> = true;

template <typename VectorType, typename = void>
inline constexpr bool wraps_tpetra_vector = false;

template <typename VectorType>
inline constexpr bool wraps_tpetra_vector<
    VectorType, std::void_t<decltype(std::declval<VectorType>().trilinos_vector().getData())>> =
    true;

/// With those of a ghosted vector of `TrilinosWrappers` or `TpetraWrappers`, in its own order.
template <typename VectorType>
OwnedEntries stored_entries(VectorType &vector)
{
  if constexpr (wraps_tpetra_vector<VectorType>) {
    // The array is on the host for as long as this view lives.
    const auto lend = [](const auto &view) -> OwnedEntries {
      return {const_cast<double *>(view.getRawPtr()), view.size(),
              std::make_shared<std::decay_t<decltype(view)>>(view)};
    };
    if constexpr (std::is_const_v<VectorType>)
      return lend(vector.trilinos_vector().getData());
    else
      return lend(vector.trilinos_vector().getDataNonConst());
  } else {
    static_assert(std::is_convertible_v<decltype(vector.begin()), const double *>,
                  "dealdd takes vectors of doubles in one piece. Of a block vector, pass a block.");
    return {const_cast<double *>(vector.begin()), vector.end() - vector.begin(), {}};
  }
}

template <typename VectorType>
OwnedEntries owned_entries(VectorType &vector)
{
  if constexpr (std::is_base_of_v<dealii::PETScWrappers::VectorBase, VectorType>)
    return borrow_entries(vector, !std::is_const_v<VectorType>);
  else {
    OwnedEntries entries = stored_entries(vector);
    if constexpr (is_trilinos_vector<VectorType>)
      if (vector.has_ghost_elements())
        entries.size = -1;
    return entries;
  }
}
} // namespace dealdd::internal
