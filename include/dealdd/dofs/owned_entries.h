#pragma once

#include <algorithm>
#include <complex>
#include <cstddef>
#include <memory>
#include <type_traits>
#include <vector>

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

  /// Gives the array back to PETSc or Tpetra, or writes a copy back.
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

template <typename VectorType, typename = void>
inline constexpr bool has_blocks = false;

template <typename VectorType>
inline constexpr bool
    has_blocks<VectorType, std::void_t<decltype(std::declval<VectorType>().n_blocks())>> = true;

/// Lends a copy. If the vector @p is_written, `write_back(values)` is called at the end.
template <bool is_written, typename WriteBack>
OwnedEntries lend_copy(std::vector<double> values, WriteBack write_back)
{
  const auto copy = std::make_shared<std::vector<double>>(std::move(values));
  return {copy->data(), static_cast<std::ptrdiff_t>(copy->size()),
          std::shared_ptr<void>(copy->data(), [copy, write_back](void * /*data*/) {
            if (is_written)
              write_back(*copy);
          })};
}

/// A complex number counts as two.
template <bool is_written, typename Number>
OwnedEntries entries_in(const Number *first, const std::ptrdiff_t size)
{
  if constexpr (std::is_same_v<Number, double>)
    return {const_cast<double *>(first), size, {}};
  else if constexpr (std::is_same_v<Number, float>)
    return lend_copy<is_written>({first, first + size}, [first](const std::vector<double> &values) {
      std::transform(values.begin(), values.end(), const_cast<float *>(first),
                     [](const double value) { return static_cast<float>(value); });
    });
  else
    return entries_in<is_written>(reinterpret_cast<const typename Number::value_type *>(first),
                                  2 * size);
}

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
  } else
    return entries_in<!std::is_const_v<VectorType>>(vector.begin(), vector.end() - vector.begin());
}

template <typename VectorType>
OwnedEntries owned_entries(VectorType &vector)
{
  if constexpr (std::is_base_of_v<dealii::PETScWrappers::VectorBase, VectorType>)
    return borrow_entries(vector, !std::is_const_v<VectorType>);
  else if constexpr (has_blocks<VectorType>) {
    std::vector<OwnedEntries> blocks;
    std::vector<double> joined;
    for (unsigned int b = 0; b < vector.n_blocks(); ++b) {
      const OwnedEntries &block = blocks.emplace_back(owned_entries(vector.block(b)));
      if (block.size < 0)
        return block;
      joined.insert(joined.end(), block.data, block.data + block.size);
    }
    return lend_copy<!std::is_const_v<VectorType>>(std::move(joined),
                                                   [blocks](const std::vector<double> &values) {
                                                     auto next = values.begin();
                                                     for (const OwnedEntries &block : blocks) {
                                                       std::copy_n(next, block.size, block.data);
                                                       next += block.size;
                                                     }
                                                   });
  } else {
    OwnedEntries entries = stored_entries(vector);
    if constexpr (is_trilinos_vector<VectorType>)
      if (vector.has_ghost_elements())
        entries.size = -1;
    return entries;
  }
}
} // namespace dealdd::internal
